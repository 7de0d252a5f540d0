-- A failing JUnit test is localized, in a project without JML.

local user = ...

local function run_all()
  vim.cmd.edit("AgeTest.java")
  user.wait_for("the server", function()
    return #vim.lsp.get_clients({ bufnr = 0 }) > 0
  end)
  vim.cmd.LocalizeFault({ bang = true })
end

run_all()
user.wait_for_notice("3 tests: 1 fails, 2 pass")
assert(user.squiggle("isAdult(18)", "ERROR"))

vim.cmd.edit("Age.java")
user.wait_for_lens("years > 18", "Fix")
user.fix("years > 18", "years >= 18")
vim.cmd.write()
user.wait_for("all marks go", user.no_squiggles)

run_all()
user.wait_for_notice("3 tests: 3 pass")
