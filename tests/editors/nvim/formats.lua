-- The formats beside .cfg, whose files keep their filetype.
local root = require('editor').root

local BROKEN_YACC = '%%\nlist: list missing | %empty ;'

local function expect(found, wanted)
  assert(found == wanted, ('%s is not %s'):format(vim.inspect(found), vim.inspect(wanted)))
end

local function has_commands(editor)
  return editor:lua([[return vim.fn.exists(':PrestarTest') == 2]])
end

---Lets Neovim run what it has scheduled, as the start of a client is.
local function clients(editor)
  return editor:lua('vim.wait(20); return #vim.lsp.get_clients({ _uninitialized = true })')
end

local function files_in(folder)
  local files = vim.fn.globpath(root .. '/tests/editors/detection/' .. folder, '*', false, true)
  assert(#files > 0)
  return files
end

local function set_formats(editor, formats)
  editor:keys((':lua vim.lsp.config("prestar", { settings = { prestar = { formats = { %s } } } })<CR>'):format(formats))
end

return function(test)
  test('each format attaches, and has a filetype', function(editor)
    local filetypes = { y = 'yacc', yy = 'yacc', ypp = 'yacc' }
    for _, file in ipairs(files_in('formats')) do
      editor:command('edit ' .. vim.fn.fnameescape(file))
      local extension = vim.fn.fnamemodify(file, ':e')
      expect(editor:filetype(), filetypes[extension] or extension)
      assert(has_commands(editor), file)
      editor:sees('clients', 'prestar')
    end
    expect(clients(editor), 1)
  end)

  test("other programs' files start no server, and get no filetype of ours", function(editor)
    for _, file in ipairs(files_in('foreign')) do
      editor:command('edit ' .. vim.fn.fnameescape(file))
      expect(editor:filetype(), editor:lua([[return vim.filetype.match({ buf = 0 }) or '']]))
      assert(not has_commands(editor), file)
      expect(clients(editor), 0)
    end
  end)

  test("another plugin's filetype stays, and the file is served all the same", function(editor)
    editor:lua([[vim.filetype.add({ extension = { gbnf = 'llama' } })]])
    editor:command('autocmd BufRead *.pda setfiletype automaton')
    editor:open('a.gbnf', 'root ::= missing')
    editor:sees('codes', 'undefined-variable')
    expect(editor:filetype(), 'llama')
    editor:command('PrestarRestart')
    editor:sees('codes', 'undefined-variable')
    editor:command('edit')
    editor:sees('codes', 'undefined-variable')
    editor:open('a.pda', '%start q\n%stack Z\nq, "a", Z -> q, ε')
    editor:sees('codes', 'finite-language')
    expect(editor:filetype(), 'automaton')
  end)

  test('enabling another server takes nothing away, and stopping ours stops it', function(editor)
    editor:open('a.abnf', 'a = missing')
    editor:sees('codes', 'undefined-variable')
    editor:lua([[vim.lsp.config('other', { cmd = { 'other' }, filetypes = { 'c' } }); vim.lsp.enable('other')]])
    editor:keys('A "x<Esc>')
    editor:sees('codes', 'syntax-error')
    editor:lua('vim.lsp.get_clients()[1]:stop()')
    assert(vim.wait(30000, function() return clients(editor) == 0 end))
    editor:keys('x')
    expect(clients(editor), 0)
  end)

  test('a format is turned off and on without a restart', function(editor)
    set_formats(editor, 'bison = false')
    editor:open('a.y', BROKEN_YACC)
    expect(clients(editor), 0)
    set_formats(editor, 'bison = true')
    editor:sees('codes', 'undefined-variable')
    set_formats(editor, 'bison = false')
    editor:stops_seeing('codes', 'undefined-variable')
    assert(editor:clients() == '' and not has_commands(editor))
    expect(editor:lua('return vim.bo.completeopt'), '')
    editor:open('a.abnf', 'a = missing')
    editor:sees('codes', 'undefined-variable')
  end)

  test('a file is left once it turns out to be Racc', function(editor)
    editor:open('a.y', BROKEN_YACC)
    editor:sees('codes', 'undefined-variable')
    editor:keys('Oclass Calc<Esc>')
    editor:stops_seeing('clients', 'prestar')
    expect(editor:codes(), '')
    editor:keys('u')
    editor:sees('codes', 'undefined-variable')
  end)

  test('the commands and comments work in another format', function(editor)
    editor:open('a.abnf', 'greeting = "hi" / welcome\nwelcome = "ho"\n;%accept "hi"\n;%accept "ho"')
    editor:keys(':PrestarTest HO<CR>')
    editor:sees('messages', 'is derivable')
    editor:keys('3Gfh:PrestarTree<CR>')
    editor:sees('other_windows', 'greeting')
    editor:keys('j')
    editor:sees('other_windows', 'welcome')
    editor:keys('2Ggcc')
    editor:sees('text', '\n; welcome')
  end)

  test('a JFLAP file opens as an unsaved grammar, or says why not', function(editor)
    editor:open('bad.jff', '<structure')
    editor:keys(':PrestarOpenAsGrammar<CR>')
    editor:sees('messages', 'bad.jff:')
    editor:sees('messages', 'XML')
    expect(editor:lua('return #vim.api.nvim_list_bufs()'), 1)

    vim.fn.writefile({ 'mine' }, editor.folder .. '/a $(b).cfg')
    editor:open('a $(b).jff', table.concat(vim.fn.readfile(root .. '/tests/editors/nested.jff'), '\n'))
    editor:command('PrestarOpenAsGrammar')
    editor:sees('text', 'S -> "a" S "b" | ε')
    editor:sees('codes', 'infinite-language')
    expect(editor:lua([[return vim.bo.modified and vim.fn.expand('%:t')]]), 'a $(b)-2.cfg')
    expect(vim.uv.fs_stat(editor.folder .. '/a $(b)-2.cfg'), nil)
    editor:command('help :PrestarOpenAsGrammar')
  end)
end
