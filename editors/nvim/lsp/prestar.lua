---@param view string
---@return fun(command: lsp.Command, context: { bufnr: integer })
local function in_split(view)
  return function(command, context)
    require('prestar.views').run(vim.trim(view .. ' ' .. (command.arguments[1].code or '')), context.bufnr)
  end
end

---@type vim.lsp.Config
return {
  cmd = { 'prestar', 'lsp', '--stdio' },
  filetypes = { 'prestar' },
  settings = { prestar = vim.empty_dict() },
  capabilities = { experimental = { workbench = true } },
  -- These come from code lenses and code actions. The server would answer them in one line.
  commands = {
    ['prestar.showSummary'] = in_split('overview'),
    ['prestar.findAmbiguity'] = in_split('ambiguity'),
    ['prestar.transform'] = in_split('transform'),
    ['prestar.workbench'] = in_split('explain'),
  },
  handlers = {
    ['textDocument/publishDiagnostics'] = function(...)
      require('prestar.unnamed').on_diagnostics(...)
    end,
    ['window/showMessage'] = function(...)
      require('prestar.answer').on_show_message(...)
    end,
  },
  on_init = function(client)
    require('prestar.server').rank_signs(client)
  end,
  on_exit = function(code, signal)
    require('prestar.server').report_exit(code, signal)
  end,
}
