vim.filetype.add({
  extension = { pcfg = 'prestar' },
  -- A pattern, unlike an extension, leaves the usual detection in place when it gives nil.
  pattern = {
    ['.*%.cfg'] = function(path, buffer)
      return require('prestar.filetype').match(path, buffer)
    end,
  },
})

vim.api.nvim_create_autocmd({ 'BufRead', 'BufNewFile' }, {
  group = vim.api.nvim_create_augroup('filetypedetect', { clear = false }),
  pattern = '*.cfg',
  callback = function(event)
    require('prestar.filetype').watch(event.buf)
  end,
})
