-- Runs one of the `journeys`, with the plugin as a user has it. Arguments: the repository, and the journey's name.
-- The journey gets the table below, and starts in the folder of its project.

local repository, name = arg[1], arg[2]
vim.opt.runtimepath:prepend(repository)
vim.cmd.runtime("plugin/locfaults.lua")
-- A loaded machine must not change a verdict.
vim.lsp.config("locfaults", { settings = { locfaults = { timeout = 120 } } })
vim.lsp.enable("locfaults")

local user = { notices = {} }

vim.notify = function(message)
  table.insert(user.notices, message)
end

vim.lsp.handlers["window/showMessage"] = function(_, params)
  vim.notify(params.message)
end

vim.ui.select = function(choices, _, choose)
  choose(choices[1])
end

--- No step is timed. The limit only ends a wait that would never succeed.
function user.wait_for(what, find)
  local found
  local function done()
    found = find()
    return found ~= nil and found ~= false
  end
  if not vim.wait(120000, done, 20) then
    local marks = { vim.diagnostic.get(), vim.lsp.codelens.get() }
    local seen = { vim.b.locfaults_status, user.notices, marks, vim.fn.getline(1, "$") }
    error(("never saw %s\n%s"):format(what, vim.inspect(seen)))
  end
  print("saw " .. what)
  return found
end

function user.row_of(text)
  return vim.fn.match(vim.fn.getline(1, "$"), "\\V" .. vim.fn.escape(text, "\\"))
end

function user.go_to(text)
  local row = user.row_of(text) + 1
  vim.api.nvim_win_set_cursor(0, { row, vim.fn.getline(row):find(text, 1, true) - 1 })
end

function user.type(keys)
  vim.api.nvim_feedkeys(vim.keycode(keys), "tx", false)
end

---@param severity "ERROR"|"WARN"|"HINT"
function user.squiggle(text, severity)
  local row = user.row_of(text)
  return row >= 0 and vim.diagnostic.get(0, { lnum = row, severity = vim.diagnostic.severity[severity] })[1]
end

function user.no_squiggles()
  return #vim.diagnostic.get() == 0
end

function user.lens(text, title)
  return vim.iter(vim.lsp.codelens.get({ bufnr = 0 })):find(function(found)
    return found.lens.range.start.line == user.row_of(text) and found.lens.command.title:find(title, 1, true) ~= nil
  end)
end

function user.wait_for_lens(text, title)
  return user.wait_for(("the lens %q"):format(title), function()
    return user.lens(text, title)
  end)
end

function user.wait_for_squiggle(text, severity)
  return user.wait_for(("a mark on %q"):format(text), function()
    return user.squiggle(text, severity)
  end)
end

function user.wait_for_hint(text, label)
  user.wait_for(("the hint %q"):format(label), function()
    return vim.iter(vim.lsp.inlay_hint.get({ bufnr = 0 })):any(function(found)
      local hint = found.inlay_hint
      return hint.position.line == user.row_of(text) and hint.label:find(label, 1, true) ~= nil
    end)
  end)
end

function user.wait_for_status(text)
  user.wait_for(("the status %q"):format(text), function()
    return vim.b.locfaults_status == text
  end)
end

function user.wait_for_notice(text)
  user.wait_for(("the notice %q"):format(text), function()
    return table.concat(user.notices, "\n"):find(text, 1, true)
  end)
end

function user.hover(text)
  user.go_to(text)
  vim.lsp.buf.hover()
  local popup = user.wait_for("the hover", function()
    local window = vim.b.lsp_floating_preview
    return window and vim.api.nvim_win_is_valid(window) and window
  end)
  local shown = table.concat(vim.api.nvim_buf_get_lines(vim.api.nvim_win_get_buf(popup), 0, -1, false), "\n")
  vim.api.nvim_win_close(popup, true)
  return shown
end

--- Applies the first code action of a line, and waits for the text that it should bring.
function user.fix(text, mended)
  user.go_to(text)
  vim.lsp.buf.code_action({ apply = true })
  user.wait_for("the fix applied", function()
    return user.row_of(mended) >= 0
  end)
end

assert(loadfile(("%s/tests/neovim/journeys/%s.lua"):format(repository, name)))(user)
print("journey complete")
