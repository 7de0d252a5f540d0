-- Neovim reports every write as one by hand, so the server would check a clause that is still being typed.

local M = {}

local AFTER_DELAY = 2

--- From now on, a write in Insert mode is reported as Auto Save.
---@param client vim.lsp.Client
function M.tell_apart(client)
  local notify = client.notify
  client.notify = function(self, method, params, ...)
    if method == "textDocument/willSave" and vim.fn.mode():find("^[iR]") then
      params = vim.tbl_extend("force", params, { reason = AFTER_DELAY })
    end
    return notify(self, method, params, ...)
  end
end

return M
