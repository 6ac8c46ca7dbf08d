-- Neovim may read this before plugin/prestar.lua, and a plugin manager may read it alone.
local folder = vim.fn.fnamemodify(debug.getinfo(1, 'S').source:sub(2), ':p:h:h') .. '/editors/nvim'
vim.opt.runtimepath:append(folder)
dofile(folder .. '/ftdetect/prestar.lua')
