-- A fault is followed into a closed helper through the quickfix list, and the caller is closed on the way.

local user = ...

vim.cmd.edit("Invoice.java")
user.wait_for_status("1 violated")
local caller = vim.api.nvim_get_current_buf()

vim.diagnostic.setqflist({ severity = vim.diagnostic.severity.WARN, open = false })
vim.cmd.cfirst()
assert(vim.fn.expand("%:t") == "Rates.java" and vim.fn.line(".") == user.row_of("cents > 5000") + 1)
vim.cmd.bdelete(caller)

-- This is asked after the close, so it shows what the server kept.
local shown = user.wait_for("the helper attached", function()
  return #vim.lsp.get_clients({ bufnr = 0 }) > 0
end) and user.hover("cents > 5000")
assert(shown:find("4500"), shown)
assert(user.squiggle("cents > 5000", "WARN"))

user.fix("cents > 5000", "cents >= 5000")
vim.cmd.write()
user.wait_for("all marks go", user.no_squiggles)
vim.cmd.edit("Invoice.java")
user.wait_for_status("✓ 1 holds")
