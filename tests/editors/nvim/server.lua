-- A server that is missing or has crashed, the health check and the help page.
local Editor = require('editor')

return function(test)
  test('a missing server says what to do', function(editor)
    assert(os.remove(editor.folder .. '/bin/prestar'))
    editor:open('a.cfg', 'S -> a')
    editor:sees('messages', 'cannot run `prestar`. Run `cargo install')
    editor:command('checkhealth prestar')
    editor:sees('text', 'ERROR Cannot run `prestar`')
  end)

  test('a crashed server says what to do, and that works', function(editor)
    local wrapper = editor.folder .. '/wrapper'
    vim.fn.writefile({ '#!/bin/sh', 'echo $$ > "$0.pid"', 'exec prestar "$@"' }, wrapper)
    vim.fn.setfperm(wrapper, 'rwx------')
    editor:lua([[vim.lsp.config('prestar', { cmd = { ..., 'lsp', '--stdio' } })]], wrapper)
    editor:open('a.cfg', 'S -> "a" Missing')
    editor:sees('codes', 'undefined-variable')
    vim.uv.kill(tonumber(vim.fn.readfile(wrapper .. '.pid')[1]), 'sigkill')
    editor:sees('messages', 'Run :PrestarRestart')
    editor:stops_seeing('codes', 'undefined-variable')
    editor:command('PrestarRestart')
    editor:sees('codes', 'undefined-variable')
  end)

  test('restarting a running server is quiet', function(editor)
    editor:open('a.cfg', 'S -> "a" Missing')
    editor:sees('codes', 'undefined-variable')
    editor:command('messages clear | PrestarRestart')
    editor:sees('codes', 'undefined-variable')
    assert(vim.trim(editor:messages()) == '')
    assert(editor:lua('return #vim.lsp.get_clients()') == 1)
  end)

  test('restarting works where enabling a server does nothing to open buffers, as in Neovim 0.11.0', function(editor)
    editor:open('a.cfg', 'S -> "a" Missing')
    editor:sees('codes', 'undefined-variable')
    local old = editor:lua('vim.lsp.enable = function() end; return vim.lsp.get_clients()[1].id')
    editor:command('PrestarRestart')
    editor:sees('codes', 'undefined-variable')
    assert(editor:lua('return vim.lsp.get_clients({ bufnr = 0 })[1].id') ~= old)
  end)

  test('code lenses are enabled, not refreshed, where Neovim can do that, as 0.12 can', function(editor)
    editor:lua([[
      vim.lsp.codelens.enable = function(on, filter) vim.b[filter.bufnr].lenses = on end
      vim.lsp.codelens.refresh = function() error('deprecated') end
    ]])
    editor:open('a.cfg', 'S -> "a" Missing')
    editor:sees('codes', 'undefined-variable')
    assert(editor:lua('return vim.b.lenses') == true)
  end)

  test('an unnamed buffer gets its diagnostics, and no other buffer appears', function(editor)
    editor:command('set filetype=prestar')
    editor:keys('iS -> "a" Missing<Esc>')
    editor:sees('codes', 'undefined-variable')
    assert(editor:lua('return #vim.api.nvim_list_bufs()') == 1)
  end)

  test("a copy of the plugin's folder highlights Markdown fences", function()
    local copy = vim.fn.tempname()
    vim.fn.system({ 'cp', '-R', Editor.root .. '/editors/nvim', copy })
    local editor = Editor.start(('lua vim.opt.runtimepath:append(%q)'):format(copy))
    editor:open('a.md', '```prestar\nS -> "a"\n```')
    assert(editor:lua([[return vim.fn.synIDattr(vim.fn.synID(2, 1, 0), 'name')]]) == 'prestarHead')
    editor:stop()
  end)

  test('the health check passes', function(editor)
    editor:command('checkhealth prestar')
    editor:sees('text', 'OK prestar ')
  end)

  test('each command has help', function(editor)
    editor:open('a.cfg', 'S -> a')
    local commands = editor:lua([[return vim.fn.getcompletion('Prestar', 'command')]])
    assert(#commands == 5)
    for _, command in ipairs(commands) do
      editor:command('help :' .. command)
      assert(editor:lua([[return vim.fn.getline('.')]]):find('*:' .. command .. '*', 1, true), command)
    end
  end)
end
