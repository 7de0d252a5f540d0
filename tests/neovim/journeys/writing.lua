-- An unknown name is marked as it is typed, a name leads to its file, and the whole project is checked.

local user = ...

vim.cmd.edit("Post.java")
user.wait_for_status("✓ 1 holds")
user.go_to("größe;")
vim.lsp.buf.definition()
user.wait_for("the definition", function()
  return vim.fn.expand("%:t") == "Parcel.java" and vim.fn.expand("<cword>") == "größe"
end)

vim.cmd.LocfaultsProject()
user.wait_for("a closed file in the quickfix list", function()
  return vim.iter(vim.fn.getqflist()):any(function(item)
    return vim.fn.bufname(item.bufnr):find("Stamp.java", 1, true) ~= nil
  end)
end)

vim.cmd.new("Parcel.jml")
vim.fn.setline(1, { "class Parcel {", "    //@ invariant nobody > 0;", "}" })
assert(user.wait_for_squiggle("nobody", "ERROR").message == "Unknown name `nobody`")
