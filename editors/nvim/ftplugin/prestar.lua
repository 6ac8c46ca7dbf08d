if vim.b.did_ftplugin then
  return
end
vim.b.did_ftplugin = 1

vim.bo.commentstring = '# %s'
vim.bo.comments = 's1:/*,mb:*,ex:*/,://,b:#'
vim.opt_local.formatoptions:remove('t')
-- An indented line goes on with the rule above it, so indentation must be the author's own.
vim.bo.autoindent = false
vim.bo.completeopt = require('prestar.buffer').completeopt()
require('prestar.buffer').add_commands(0)

vim.b.undo_ftplugin = 'setlocal commentstring< comments< formatoptions< autoindent< completeopt<'
  .. [[ | call v:lua.require'prestar.buffer'.remove_commands(0)]]

require('prestar.server').warn_if_missing()
