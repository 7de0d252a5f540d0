-- The verdicts of a buffer in a few words, for a status line.

local M = {}

---@class (private) locfaults.FileStatus
---@field uri string
---@field state "checking"|"done"
---@field counts table<string, integer>
---@field skipped integer
---@field complete boolean

--- The worst comes first, and a tick means that every contract was checked as it stands, and holds.
---@param file locfaults.FileStatus
---@return string
local function describe(file)
  local function count(...)
    return vim.iter({ ... }):fold(0, function(sum, name)
      return sum + (file.counts[name] or 0)
    end)
  end
  local violated, changed = count("violated"), count("changed")
  local unchecked, holding = count("unknown", "unsupported", "vacuous"), count("holds", "holds-within-bounds")
  if file.state == "checking" then
    return "checking"
  elseif violated > 0 then
    return ("%d violated"):format(violated) .. (changed > 0 and (", %d changed"):format(changed) or "")
  elseif changed > 0 then
    return ("%d changed"):format(changed)
  elseif unchecked > 0 then
    return ("%d unchecked"):format(unchecked)
  elseif file.skipped > 0 then
    return ("%d %s not checked"):format(file.skipped, file.skipped == 1 and "clause" or "clauses")
  elseif holding == 0 then
    return ""
  elseif not file.complete then
    return "partly checked"
  end
  local bounds = count("holds-within-bounds") > 0 and " within bounds" or ""
  return ("✓ %d %s%s"):format(holding, holding == 1 and "holds" or "hold", bounds)
end

---@param buffer integer
---@param text string?
local function show(buffer, text)
  vim.b[buffer].locfaults_status = text
  vim.api.nvim_exec_autocmds("User", { pattern = "LocfaultsStatus", data = { buffer = buffer }, modeline = false })
  vim.cmd.redrawstatus({ bang = true })
end

--- The handler of `locfaults/status`.
---@param file locfaults.FileStatus
---@param context lsp.HandlerContext
function M.changed(_, file, context)
  local client = vim.lsp.get_client_by_id(context.client_id)
  for buffer in pairs(client and client.attached_buffers or {}) do
    if vim.api.nvim_buf_is_valid(buffer) and vim.uri_from_bufnr(buffer) == file.uri then
      show(buffer, describe(file))
    end
  end
end

--- Nothing keeps the verdicts of a buffer current once the server has left it.
---@param buffer integer
function M.detach(buffer)
  show(buffer, nil)
end

return M
