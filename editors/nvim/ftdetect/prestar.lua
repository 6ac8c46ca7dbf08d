vim.filetype.add({
  extension = { pcfg = 'prestar' },
  -- A pattern, unlike an extension, leaves the usual detection in place when it gives nil.
  pattern = {
    ['.*%.cfg'] = function(path, buffer)
      return require('prestar.filetype').match(path, buffer)
    end,
  },
})

local group = vim.api.nvim_create_augroup('filetypedetect', { clear = false })

vim.api.nvim_create_autocmd({ 'BufRead', 'BufNewFile' }, {
  group = group,
  pattern = '*.cfg',
  callback = function(event)
    require('prestar.filetype').watch(event.buf)
  end,
})

-- The formats that Neovim may have no filetype for. A fallback yields to any other plugin's filetype, early or late.
vim.api.nvim_create_autocmd({ 'BufRead', 'BufNewFile' }, {
  group = group,
  pattern = { '*.abnf', '*.gbnf', '*.bnf', '*.ebnf', '*.ypp', '*.yacc', '*.pda' },
  callback = function(event)
    local format = vim.g.loaded_prestar and require('prestar.formats').served(event.buf)
    if format then
      vim.cmd.setfiletype({ 'FALLBACK', format.filetypes[1] })
    end
  end,
})
