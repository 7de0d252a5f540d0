-- From a faulty file to a mended one, with the plugin as a user has it. Arguments: the repository, and the file.

local repository, file = arg[1], arg[2]
vim.opt.runtimepath:prepend(repository)
vim.cmd.runtime("plugin/locfaults.lua")
vim.lsp.enable("locfaults")

local function wait_for(what, find)
  local found
  local function done()
    found = find()
    return found ~= nil and found ~= false
  end
  if not vim.wait(60000, done, 20) then
    error(("never saw %s\n%s"):format(what, vim.inspect({ vim.diagnostic.get(0), vim.lsp.codelens.get() })))
  end
  print("saw " .. what)
  return found
end

local function row_of(text)
  return vim.fn.match(vim.fn.getline(1, "$"), "\\V" .. text)
end

local function go_to(text)
  vim.api.nvim_win_set_cursor(0, { row_of(text) + 1, 8 })
end

local function squiggle(text, severity)
  return vim.diagnostic.get(0, { lnum = row_of(text), severity = severity })[1]
end

local function lens(text, title)
  return vim.iter(vim.lsp.codelens.get({ bufnr = 0 })):find(function(found)
    return found.lens.range.start.line == row_of(text) and found.lens.command.title:find(title, 1, true) ~= nil
  end)
end

local function no_squiggles()
  return #vim.diagnostic.get(0) == 0
end

local notices = {}
vim.notify = function(message)
  table.insert(notices, message)
end

vim.cmd.edit(file)
local clause = wait_for("the broken clause", function()
  return squiggle("ensures grams <= 2000", vim.diagnostic.severity.ERROR)
end)
assert(clause.source == "locfaults" and clause.message:find("grams = 2000"), clause.message)

wait_for("the fix in a lens", function()
  return lens("grams >= 2000", "Fix")
end)
assert(lens("static int price", "Violated"))
local suspect = assert(squiggle("grams >= 2000", vim.diagnostic.severity.WARN))
local marked = vim.api.nvim_buf_get_text(0, suspect.lnum, suspect.col, suspect.end_lnum, suspect.end_col, {})
assert(marked[1] == "grams >= 2000", marked[1])

wait_for("the branch in a hint", function()
  return vim.iter(vim.lsp.inlay_hint.get({ bufnr = 0 })):any(function(hint)
    return hint.inlay_hint.position.line == suspect.lnum and hint.inlay_hint.label:find("true") ~= nil
  end)
end)

go_to("grams >= 2000")
vim.lsp.buf.hover()
local popup = wait_for("the hover", function()
  return vim.b.lsp_floating_preview
end)
local shown = table.concat(vim.api.nvim_buf_get_lines(vim.api.nvim_win_get_buf(popup), 0, -1, false), "\n")
assert(shown:find("Suspect 1") and shown:find("grams = 2000"), shown)
vim.api.nvim_win_close(popup, true)

vim.fn.append(row_of("int cents = 500"), "        // not saved")
wait_for("the marks go with an edit", no_squiggles)
vim.cmd.LocalizeFault()
wait_for("the unsaved buffer localized", function()
  return squiggle("grams >= 2000", vim.diagnostic.severity.WARN) and lens("grams >= 2000", "Fix")
end)

vim.cmd.LocfaultsRun("grams = oops")
wait_for("wrong inputs refused", function()
  return table.concat(notices):find("column 9")
end)

go_to("grams >= 2000")
vim.ui.select = function(choices, _, choose)
  choose(choices[1])
end
vim.lsp.buf.code_action({ apply = true })
wait_for("the fix applied", function()
  return row_of("grams >= 2000") < 0
end)
-- Neovim asks for lenses by itself just after an edit. Past that, only the server's refresh can bring the new one.
vim.wait(500)
vim.cmd.write()
wait_for("the contract hold", function()
  return lens("static int price", "Holds")
end)
assert(no_squiggles())

vim.cmd.checkhealth("locfaults")
local health = wait_for("the health report", function()
  local report = table.concat(vim.fn.getline(1, "$"), "\n")
  return report:find("running in") and report
end)
assert(not health:find("ERROR") and not health:find("WARNING"), health)
print("journey complete")
