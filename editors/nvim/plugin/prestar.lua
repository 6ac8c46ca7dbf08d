if vim.g.loaded_prestar or vim.fn.has('nvim-0.11') == 0 then
  return
end
vim.g.loaded_prestar = true

vim.lsp.enable('prestar')
-- Markdown's syntax fails on a language that has no syntax file.
if #vim.api.nvim_get_runtime_file('syntax/prestar.vim', false) > 0 then
  vim.g.markdown_fenced_languages = vim.list_extend({ 'prestar' }, vim.g.markdown_fenced_languages or {})
end

local group = vim.api.nvim_create_augroup('prestar', {})

vim.api.nvim_create_autocmd({ 'FileType', 'BufRead', 'BufNewFile', 'BufFilePost' }, {
  group = group,
  callback = function(event)
    require('prestar.attach').watch(event.buf)
  end,
})

vim.api.nvim_create_autocmd({ 'BufRead', 'BufFilePost' }, {
  group = group,
  pattern = '*.jff',
  callback = function(event)
    vim.api.nvim_buf_create_user_command(event.buf, 'PrestarOpenAsGrammar', function()
      require('prestar.jflap').open_as_grammar()
    end, { bar = true, desc = 'Open the JFLAP file as a grammar' })
  end,
})

-- Not `on_attach` in lsp/prestar.lua, which would replace the one that a user gave to all servers.
vim.api.nvim_create_autocmd('LspAttach', {
  group = group,
  callback = function(event)
    local client = vim.lsp.get_client_by_id(event.data.client_id)
    if client and client.name == 'prestar' then
      require('prestar.server').show_annotations(event.buf)
    end
  end,
})

vim.api.nvim_create_user_command('PrestarRestart', function()
  require('prestar.server').restart()
end, { bar = true, desc = 'Restart the prestar server' })
