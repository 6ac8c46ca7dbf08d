---@type vim.lsp.Config
return {
  cmd = { 'prestar', 'lsp', '--stdio' },
  filetypes = { 'prestar' },
  settings = { prestar = vim.empty_dict() },
  handlers = {
    ['textDocument/publishDiagnostics'] = function(...)
      require('prestar.unnamed').on_diagnostics(...)
    end,
    ['window/showMessage'] = function(...)
      require('prestar.answer').on_show_message(...)
    end,
  },
  on_exit = function(code, signal)
    require('prestar.server').report_exit(code, signal)
  end,
}
