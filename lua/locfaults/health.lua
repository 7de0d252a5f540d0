-- `:checkhealth locfaults`

local M = {}

local INSTALL = {
  "Install the server from a clone of the repository: pipx install .",
  'Or name its path: vim.lsp.config("locfaults", { cmd = { "/path/to/locfaults", "serve" } })',
}

---@param command string[]|function
local function check_server(command)
  if type(command) ~= "table" then
    vim.health.info("`cmd` is a function, so the server's program was not tried")
    return
  end
  if vim.fn.executable(command[1]) == 0 then
    vim.health.error(("`%s` was not found"):format(command[1]), INSTALL)
    return
  end
  local asking = vim.tbl_filter(function(word)
    return word ~= "serve" and word ~= "--stdio"
  end, command)
  table.insert(asking, "--version")
  local started, process = pcall(vim.system, asking, { text = true })
  local answer = started and process:wait(10000) or { stderr = tostring(process) }
  if answer.code == 0 then
    vim.health.ok(("%s at %s"):format(vim.trim(answer.stdout), vim.fn.exepath(command[1])))
  else
    vim.health.error(("`%s` does not run: %s"):format(command[1], vim.trim(answer.stderr or "")), INSTALL)
  end
end

function M.check()
  vim.health.start("locfaults")
  if vim.fn.has("nvim-0.12") == 0 then
    vim.health.error("Neovim 0.12 or later is needed")
    return
  end
  check_server(vim.lsp.config.locfaults.cmd)
  if vim.lsp.is_enabled("locfaults") then
    vim.health.ok("enabled for Java files")
  else
    vim.health.warn("not enabled", 'Add vim.lsp.enable("locfaults") to your configuration')
  end
  for _, client in ipairs(vim.lsp.get_clients({ name = "locfaults" })) do
    local buffers = vim.tbl_count(client.attached_buffers)
    vim.health.ok(("running in %s; buffers attached: %d"):format(client.root_dir or "no folder", buffers))
  end
end

return M
