" The syntax file is part of the Neovim plugin, so that a copy of the plugin's folder is whole.
execute 'source' fnameescape(expand('<sfile>:p:h:h') . '/editors/nvim/syntax/prestar.vim')
