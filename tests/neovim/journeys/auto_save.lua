-- A class with an invariant and two faults is mended, with writes in the middle of a clause as Auto Save makes them.

local user = ...

local function both_are_marked()
  return user.squiggle("invariant 0 <= lent", "ERROR")
    and user.squiggle("ensures days > 14", "ERROR")
    and #vim.diagnostic.get(0, { severity = vim.diagnostic.severity.WARN }) == 2
end

vim.cmd.edit("Library.java")
user.wait_for_status("2 violated")
assert(both_are_marked())

user.go_to("private /*@ spec_public @*/ int lent")
for _, keys in ipairs({ "o//@ public inv", "Aariant copies >" }) do
  user.type(keys .. "<Cmd>write<CR><Esc>")
  -- Its answer comes after all that the write has caused.
  vim.lsp.buf_request_sync(0, "textDocument/codeLens", { textDocument = { uri = vim.uri_from_bufnr(0) } }, 120000)
  user.wait_for_status("2 violated, 3 changed")
  assert(both_are_marked())
end
user.wait_for_lens("public void buy", "Out of date")

vim.cmd.write()
user.wait_for_squiggle("invariant copies >", "ERROR")

user.type("A 0;<Cmd>write<CR><Esc>")
user.wait_for_status("2 violated")
assert(both_are_marked() and not user.squiggle("invariant copies >", "ERROR"))

user.fix("available() >= 0", "available() > 0")
vim.cmd.write()
user.wait_for_status("1 violated")
user.fix("member.owed - 2 * late", "member.owed + 2 * late")
vim.cmd.write()
user.wait_for_status("✓ 5 hold")
assert(user.no_squiggles())
