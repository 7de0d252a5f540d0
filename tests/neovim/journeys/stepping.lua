-- A failing run is stepped through, forward and back, with its values in line.

local user = ...

local function is_at(text, hint)
  user.wait_for_hint(text, hint)
  user.wait_for("the cursor follow", function()
    return vim.fn.line(".") == user.row_of(text) + 1
  end)
end

vim.cmd.edit("Triangle.java")
user.wait_for_status("1 violated")
user.go_to("return sum")
vim.cmd.LocfaultsStep()
is_at("static int number", "▶")

for _ = 1, 4 do
  vim.cmd.LocfaultsStep()
end
is_at("sum += i", "▶ sum = 1")

vim.cmd.LocfaultsStep("back")
is_at("for (int i", "true")

vim.cmd.LocfaultsStep("stop")
user.wait_for_lens("static int number", "Step through")
