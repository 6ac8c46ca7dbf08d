-- With this file and ftdetect/, a clone of the repository is a Neovim plugin. The plugin itself is editors/nvim.
local folder = vim.fn.fnamemodify(debug.getinfo(1, 'S').source:sub(2), ':p:h:h') .. '/editors/nvim'
vim.opt.runtimepath:append(folder)
dofile(folder .. '/plugin/prestar.lua')
