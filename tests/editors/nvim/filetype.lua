-- Which buffers become grammars.
local root = require('editor').root

local function expect(editor, filetype)
  assert(editor:filetype() == filetype, ('the filetype is %s, not %s'):format(editor:filetype(), filetype))
end

local function type_rule(editor)
  editor:keys('ggOS -> a<Esc>')
  editor:sees('text', 'S -> a')
  editor:command('doautocmd TextChanged')
end

return function(test)
  for folder, is_grammar in vim.spairs({
    ['examples'] = true,
    ['tests/editors/detection/grammar'] = true,
    ['tests/editors/detection/other'] = false,
  }) do
    test('detection in ' .. folder, function(editor)
      local files = vim.fn.globpath(root .. '/' .. folder, '*.cfg', false, true)
      assert(#files > 0)
      for _, file in ipairs(files) do
        editor:command('edit ' .. vim.fn.fnameescape(file))
        assert((editor:filetype() == 'prestar') == is_grammar, file)
      end
    end)
  end

  test('setup.cfg keeps its filetype, and no server starts', function(editor)
    editor:open('setup.cfg', '[metadata]\nname = demo')
    expect(editor, 'dosini')
    assert(editor:lua('return #vim.lsp.get_clients({ _uninitialized = true })') == 0)
    assert(editor:codes() == '')
  end)

  test('a new file becomes a grammar once a rule is typed', function(editor)
    editor:command('edit new.cfg')
    expect(editor, 'cfg')
    editor:keys('iS -> "a" Missing')
    editor:sees('filetype', 'prestar')
    editor:keys('<Esc>')
    editor:sees('codes', 'undefined-variable')
  end)

  test("the user's choice of filetype wins", function(editor)
    editor:command('set modeline') -- Off by default for root.
    editor:open('modeline.cfg', 'S -> a\n# vim: ft=conf')
    expect(editor, 'conf')

    editor:open('same.cfg', '\n# vim: ft=cfg')
    type_rule(editor)
    expect(editor, 'cfg')

    editor:command('edit by-hand.cfg | set filetype=dosini')
    type_rule(editor)
    expect(editor, 'dosini')

    editor:command('let g:filetype_cfg = "cfg"')
    editor:open('variable.cfg', 'S -> a')
    expect(editor, 'cfg')

    editor:lua([[vim.g.filetype_cfg = nil; vim.filetype.add({ extension = { cfg = 'toml' } })]])
    editor:open('mapped.cfg', 'S -> a')
    expect(editor, 'toml')
  end)

  test('comments, and leaving the filetype', function(editor)
    editor:open('a.pcfg', 'S -> "a" [1.0]')
    editor:keys('gcc')
    editor:sees('text', '# S -> "a"')
    editor:command('set filetype=text')
    assert(editor:lua([[return vim.fn.exists(':PrestarTest')]]) == 0)
  end)
end
