if vim.b.did_ftplugin then
  return
end
vim.b.did_ftplugin = 1

vim.bo.commentstring = '# %s'
vim.bo.comments = 's1:/*,mb:*,ex:*/,://,b:#'
vim.opt_local.formatoptions:remove('t')
-- An indented line goes on with the rule above it, so indentation must be the author's own.
vim.bo.autoindent = false
-- A list that opens by itself must not insert its first item.
vim.bo.completeopt = table.concat(vim.list_extend(vim.opt_global.completeopt:get(), { 'menuone', 'noselect' }), ',')

vim.api.nvim_buf_create_user_command(0, 'PrestarTest', function(command)
  require('prestar.commands').test_word(command.args)
end, { nargs = '?', desc = 'Say whether the grammar derives a word' })

vim.api.nvim_buf_create_user_command(0, 'PrestarTree', function()
  require('prestar.tree').open()
end, { bar = true, desc = 'Show the tree of the sample under the cursor in a split' })

vim.api.nvim_buf_create_user_command(0, 'PrestarAmbiguity', function()
  require('prestar.commands').find_ambiguity()
end, { bar = true, desc = 'Search for a word with two trees' })

vim.b.undo_ftplugin = table.concat({
  'setlocal commentstring< comments< formatoptions< autoindent< completeopt<',
  'delcommand -buffer PrestarTest',
  'delcommand -buffer PrestarTree',
  'delcommand -buffer PrestarAmbiguity',
}, ' | ')

require('prestar.server').warn_if_missing()
