-- An invariant that is too weak for a proof is completed by its quick fix.

local user = ...

vim.cmd.edit("Doubling.java")
assert(user.wait_for_squiggle("ensures", "HINT").code == "not-proved")
user.wait_for_status("✓ 1 holds")

user.fix("\\result", "loop_invariant sum")
vim.cmd.write()
user.wait_for("the hints go", user.no_squiggles)
user.wait_for_status("✓ 1 holds")
