---@type vim.lsp.Config
return {
  cmd = { 'prestar', 'lsp', '--stdio' },
  filetypes = { 'prestar' },
  settings = { prestar = vim.empty_dict() },
  on_exit = function(code, signal)
    require('prestar.server').report_exit(code, signal)
  end,
}
