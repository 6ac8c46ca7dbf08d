-- A server that is missing or has crashed, the health check and the help page.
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

  test('the health check passes', function(editor)
    editor:command('checkhealth prestar')
    editor:sees('text', 'OK prestar ')
    editor:sees('text', 'OK The syntax file')
  end)

  test('each command has help', function(editor)
    editor:open('a.cfg', 'S -> a')
    local commands = editor:lua([[return vim.fn.getcompletion('Prestar', 'command')]])
    assert(#commands == 4)
    for _, command in ipairs(commands) do
      editor:command('help :' .. command)
      assert(editor:lua([[return vim.fn.getline('.')]]):find('*:' .. command .. '*', 1, true), command)
    end
  end)
end
