-- A clause is written with completion.

local user = ...

local words
--- Called in Insert mode, since the list comes later than the keys that ask for it.
function _G.take_first()
  words = user.wait_for("the list", function()
    local items = vim.fn.complete_info({ "items" }).items
    return #items > 0 and items
  end)
end

local function complete(keys, word)
  user.type("A" .. keys .. "<C-x><C-o><Cmd>lua take_first()<CR><C-y><Esc>")
  assert(vim.endswith(vim.trim(vim.fn.getline(".")), word), vim.fn.getline(".") .. vim.inspect(words))
end

vim.o.completeopt = "menuone"
vim.cmd.edit("Counter.java")
user.wait_for_status("✓ 1 holds")

user.go_to("requires amount")
vim.fn.append(".", "    //@")
user.type("j")
complete(" ens", "ensures")
complete(" \\res", "\\result")
complete(" <lt>= cei", "ceiling")
user.type("A;<Esc>")
user.wait_for_status("1 changed")

assert(user.hover("amount >= 0"):find("int"))

vim.cmd.write()
user.wait_for_status("1 violated")
assert(user.squiggle("ensures", "ERROR"))
