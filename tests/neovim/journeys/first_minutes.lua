-- From a faulty file to a mended one.

local user = ...

vim.cmd.edit("Shipping.java")
local clause = user.wait_for_squiggle("ensures grams <= 2000", "ERROR")
assert(clause.source == "locfaults" and clause.message:find("grams = 2000"), clause.message)

user.wait_for_lens("grams >= 2000", "Fix")
assert(user.lens("static int price", "Violated"))
local suspect = assert(user.squiggle("grams >= 2000", "WARN"))
local marked = vim.api.nvim_buf_get_text(0, suspect.lnum, suspect.col, suspect.end_lnum, suspect.end_col, {})
assert(marked[1] == "grams >= 2000", marked[1])
user.wait_for_hint("grams >= 2000", "true")

local shown = user.hover("grams >= 2000")
assert(shown:find("Suspect 1") and shown:find("grams = 2000"), shown)

vim.fn.append(user.row_of("int cents = 500"), "        // not saved")
user.wait_for("the marks go with an edit", user.no_squiggles)
user.wait_for_status("1 changed")
vim.cmd.LocalizeFault()
user.wait_for_squiggle("grams >= 2000", "WARN")
user.wait_for_status("1 violated")

local offered
vim.ui.input = function(options, answer)
  offered = options.default
  answer((offered:gsub("2000", "100")))
end
vim.cmd.LocfaultsRun()
user.wait_for_notice("Returned")
assert(offered:find("grams = 2000"), offered)
vim.cmd.LocfaultsRun("grams = oops")
user.wait_for_notice("must be a whole number")

user.fix("grams >= 2000", "grams > 2000")
-- Neovim asks for lenses by itself just after an edit. Past that, only the server's refresh can bring the new one.
user.wait_for("the lenses go with the fix", function()
  return not user.lens("static int price", "Violated")
end)
vim.cmd.write()
user.wait_for_lens("static int price", "Holds")
user.wait_for_status("✓ 1 holds")
assert(user.no_squiggles())

vim.cmd.checkhealth("locfaults")
local health = user.wait_for("the health report", function()
  local report = table.concat(vim.fn.getline(1, "$"), "\n")
  return report:find("running in") and report
end)
assert(not health:find("ERROR") and not health:find("WARNING"), health)
