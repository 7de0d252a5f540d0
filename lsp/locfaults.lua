-- The server's configuration, which `vim.lsp.enable("locfaults")` finds here.

---@type vim.lsp.Config
return {
  cmd = { "locfaults", "serve" },
  filetypes = { "java", "jml" },
  root_markers = { "locfaults.toml", ".git" },
  init_options = { statusNotifications = true },
  on_init = function(client)
    require("locfaults.saves").tell_apart(client)
  end,
  handlers = {
    ["locfaults/step"] = function(...)
      return require("locfaults.stepping").moved(...)
    end,
    ["locfaults/status"] = function(...)
      return require("locfaults.status").changed(...)
    end,
    ["workspace/codeLens/refresh"] = function(...)
      return require("locfaults.display").refresh_lenses(...)
    end,
  },
}
