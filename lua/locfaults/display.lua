-- Code lenses and inlay hints, which Neovim leaves off until it is told otherwise.

local M = {}

---@param buffer integer
function M.attach(buffer)
  if vim.g.locfaults_lenses ~= false and vim.lsp.codelens.enable then
    vim.lsp.codelens.enable(true, { bufnr = buffer })
  end
  if vim.g.locfaults_hints ~= false then
    vim.lsp.inlay_hint.enable(true, { bufnr = buffer })
  end
end

--- Neovim 0.12 takes the spent timer of a buffer's last edit for a pending request, and from then on ignores the
--- server's refreshes. No public call clears that timer, so this does nothing where the internals differ.
local function clear_spent_timers()
  local providers = vim.tbl_get(vim.lsp._capability or {}, "all", "codelens", "active") or {}
  for _, provider in pairs(providers) do
    if provider.timer and provider.timer:is_closing() then
      provider.timer = nil
    end
  end
end

---@type lsp.Handler
function M.refresh_lenses(failure, result, context)
  clear_spent_timers()
  return vim.lsp.handlers["workspace/codeLens/refresh"](failure, result, context)
end

return M
