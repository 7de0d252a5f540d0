-- Defines the commands, and turns on lenses and hints where the server attaches. All else loads on first use.

if vim.g.loaded_locfaults then
  return
end
vim.g.loaded_locfaults = true

vim.api.nvim_create_user_command("LocalizeFault", function(call)
  require("locfaults").localize_fault({ whole_file = call.bang })
end, { bang = true, desc = "Check the method at the cursor; with !, the whole file" })

vim.api.nvim_create_user_command("LocfaultsRun", function(call)
  require("locfaults").run_with_inputs(call.args)
end, { nargs = "?", desc = "Run the method at the cursor on inputs such as i = 0, a = [1, 2]" })

local moves = { [""] = "next", back = "previous", start = "start", stop = "stop" }
vim.api.nvim_create_user_command("LocfaultsStep", function(call)
  if moves[call.args] then
    require("locfaults").step(moves[call.args])
  else
    vim.notify("LocfaultsStep takes back, start, stop or nothing", vim.log.levels.WARN)
  end
end, {
  nargs = "?",
  complete = function(lead)
    return vim.tbl_filter(function(word)
      return vim.startswith(word, lead)
    end, { "back", "start", "stop" })
  end,
  desc = "Step forward through the failing run at the cursor; or back, start, stop",
})

vim.api.nvim_create_user_command("LocfaultsDeeper", function()
  require("locfaults").look_deeper()
end, { desc = "Check the method at the cursor with larger bounds" })

vim.api.nvim_create_user_command("LocfaultsSuspects", function()
  require("locfaults").show_all_suspects()
end, { desc = "Show all suspects of the method at the cursor, or the best three again" })

vim.api.nvim_create_user_command("LocfaultsTest", function()
  require("locfaults").create_test()
end, { desc = "Write the failure of the method at the cursor as a JUnit test" })

vim.api.nvim_create_user_command("LocfaultsProject", function()
  require("locfaults").check_project()
end, { desc = "Check every Java file of the project, and list the results in the quickfix list" })

vim.filetype.add({ extension = { jml = "jml" } })

vim.api.nvim_create_autocmd("LspAttach", {
  group = vim.api.nvim_create_augroup("locfaults", {}),
  callback = function(event)
    local client = vim.lsp.get_client_by_id(event.data.client_id)
    if client and client.name == "locfaults" then
      require("locfaults.display").attach(event.buf)
    end
  end,
})

vim.api.nvim_create_autocmd("LspDetach", {
  group = "locfaults",
  callback = function(event)
    local client = vim.lsp.get_client_by_id(event.data.client_id)
    if client and client.name == "locfaults" then
      require("locfaults.status").detach(event.buf)
    end
  end,
})
