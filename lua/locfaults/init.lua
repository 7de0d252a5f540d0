-- The server's commands, aimed at the line of the cursor.

local M = {}

---@class (private) locfaults.Place
---@field buffer integer
---@field line? integer from 0

---@return locfaults.Place
local function cursor()
  return { buffer = vim.api.nvim_get_current_buf(), line = vim.fn.line(".") - 1 }
end

---@param name string
---@param place locfaults.Place
---@param fields? table
---@param answered? fun(result: any)
local function send(name, place, fields, answered)
  local client = vim.lsp.get_clients({ bufnr = place.buffer, name = "locfaults" })[1]
    or (name == "step" and require("locfaults.stepping").client())
  if not client then
    vim.notify("locfaults is not attached to this buffer. See :checkhealth locfaults", vim.log.levels.WARN)
    return
  end
  local argument = vim.tbl_extend("force", { uri = vim.uri_from_bufnr(place.buffer), line = place.line }, fields or {})
  local command = { title = name, command = "locfaults." .. name, arguments = { argument } }
  client:exec_cmd(command, { bufnr = place.buffer }, function(failure, result)
    if failure then
      vim.notify("locfaults: " .. failure.message, vim.log.levels.WARN)
    elseif answered then
      answered(result)
    end
  end)
end

---@param options? { whole_file?: boolean }
function M.localize_fault(options)
  local place = cursor()
  if options and options.whole_file then
    place.line = nil
  end
  send("localizeFault", place)
end

---@param inputs? string as in `i = 0, a = [1, 2]`; asked for if left out, with the last counterexample filled in
function M.run_with_inputs(inputs)
  local place = cursor()
  if inputs and inputs ~= "" then
    send("runWithInputs", place, { inputs = inputs })
    return
  end
  send("suggestInputs", place, nil, function(offer)
    vim.ui.input({ prompt = ("Run %s with: "):format(offer.method), default = offer.inputs }, function(typed)
      if typed then
        send("runWithInputs", place, { inputs = typed })
      end
    end)
  end)
end

--- The first step forward starts at the method's entry, and the first step back at the failure.
---@param to? "next"|"previous"|"start"|"stop"
function M.step(to)
  send("step", cursor(), { to = to or "next" })
end

function M.look_deeper()
  send("lookDeeper", cursor())
end

function M.show_all_suspects()
  send("showAllSuspects", cursor())
end

function M.create_test()
  send("createTest", cursor())
end

--- Without a root, the project is the current folder.
function M.check_project()
  local buffer = vim.api.nvim_get_current_buf()
  local client = vim.lsp.get_clients({ bufnr = buffer, name = "locfaults" })[1]
    or vim.lsp.get_clients({ name = "locfaults" })[1]
  if not client then
    vim.notify("locfaults is not running. Open a Java file first", vim.log.levels.WARN)
    return
  end
  local argument = { uri = vim.uri_from_fname(client.root_dir or vim.fn.getcwd()) }
  local command = { title = "checkProject", command = "locfaults.checkProject", arguments = { argument } }
  client:exec_cmd(command, { bufnr = buffer }, function(failure)
    if failure then
      vim.notify("locfaults: " .. failure.message, vim.log.levels.WARN)
    else
      vim.diagnostic.setqflist({ namespace = vim.lsp.diagnostic.get_namespace(client.id), title = "locfaults" })
    end
  end)
end

return M
