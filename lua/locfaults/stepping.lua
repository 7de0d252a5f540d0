-- Shows where the user is in a failing run. The server does the stepping, and tells of each move.

local M = {}

local namespace = vim.api.nvim_create_namespace("locfaults.step")

---@type { client: integer, buffer: integer }?
local present

--- The client whose run is being stepped through, which need not be attached to the current buffer.
---@return vim.lsp.Client?
function M.client()
  return present and vim.lsp.get_client_by_id(present.client)
end

function M.clear()
  if present and vim.api.nvim_buf_is_valid(present.buffer) then
    vim.api.nvim_buf_clear_namespace(present.buffer, namespace, 0, -1)
  end
  present = nil
end

---@type lsp.Handler
function M.moved(_, params, context)
  M.clear()
  local step = params.step
  if step == nil or step == vim.NIL then
    vim.api.nvim_echo({ { "" } }, false, {})
    return
  end
  local buffer = vim.uri_to_bufnr(step.uri)
  vim.fn.bufload(buffer)
  present = { client = context.client_id, buffer = buffer }
  vim.api.nvim_set_hl(0, "LocfaultsStep", { link = "Visual", default = true })
  vim.api.nvim_buf_set_extmark(buffer, namespace, step.range.start.line, 0, {
    line_hl_group = "LocfaultsStep",
    strict = false,
  })
  -- A message that is wider than the screen would ask for Enter at each step.
  local text = ("Step %d of %d: %s"):format(step.index + 1, step.count, step.text)
  vim.api.nvim_echo({ { vim.fn.strcharpart(text, 0, vim.v.echospace) } }, false, {})
end

return M
