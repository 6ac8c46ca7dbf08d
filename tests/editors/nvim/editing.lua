-- Writing a grammar, against the real server.
local SUMS = [[
Sum -> Sum "+" Digit | Digit
Digit -> "1" | "2"

%accept "1+2"
%reject "1++2"]]

local function open_sums(editor)
  editor:open('sums.cfg', SUMS)
  editor:sees('codes', 'infinite-language')
end

return function(test)
  test('a diagnostic appears while typing and goes with its quick fix', function(editor)
    open_sums(editor)
    editor:keys('A | "😀" Digt<Esc>')
    editor:sees('codes', 'undefined-variable')
    editor:pick_action('Change to ‘Digit’')
    editor:sees('text', '| "😀" Digit\n')
    editor:stops_seeing('codes', 'undefined-variable')
  end)

  for line, verdict in ipairs({ 'is derivable', 'is not derivable' }) do
    local to_sample = (line + 3) .. 'Gf1'
    test('the hover says that a sample ' .. verdict, function(editor)
      open_sums(editor)
      editor:keys(to_sample .. 'K')
      editor:sees('other_windows', verdict)
    end)

    test('the code action says that a sample ' .. verdict, function(editor)
      open_sums(editor)
      editor:keys(to_sample)
      editor:pick_action('Is this word derivable?')
      editor:sees('messages', verdict)
    end)
  end

  test(':PrestarTest, even while the server starts', function(editor)
    editor:open('sums.cfg', SUMS)
    editor:keys(':PrestarTest 2 + 2<CR>')
    editor:sees('messages', 'is derivable')
    editor:keys(':PrestarTest 2 | "<CR>')
    editor:sees('messages', 'is not derivable')
  end)

  test('rename', function(editor)
    open_sums(editor)
    editor:lua([[vim.ui.input = function(options, confirm) confirm(options.default .. 's') end]])
    editor:keys('2Ggrn')
    editor:sees('text', 'Sum -> Sum "+" Digits | Digits\nDigits -> ')
  end)

  test('formatting', function(editor)
    open_sums(editor)
    editor:lua('vim.lsp.buf.format({ timeout_ms = 30000 })')
    editor:sees('text', 'Sum   -> ')
  end)

  test('code lenses and inlay hints show without configuration', function(editor)
    open_sums(editor)
    editor:sees('virtual_text', 'Search for ambiguity')
    assert(vim.wait(30000, function()
      return editor:lua('return #vim.lsp.inlay_hint.get({ bufnr = 0 })') == 2
    end, 20))
  end)

  test('settings reach the server', function(editor)
    editor:lua([[vim.lsp.config('prestar', {
      settings = { prestar = { diagnostics = { levels = { ['finite-language'] = 'off' } } } },
    })]])
    editor:open('a.cfg', 'S -> "a"\nLost -> "b"')
    editor:sees('codes', 'unreachable-variable')
    editor:stops_seeing('codes', 'finite-language')
  end)

  test(':PrestarAmbiguity', function(editor)
    editor:open('a.cfg', 'E -> E "+" E | "x"')
    editor:keys(':PrestarAmbiguity<CR>')
    editor:sees('other_windows', 'x+x+x')
  end)

  test('the tree split follows the cursor and the edits', function(editor)
    open_sums(editor)
    editor:keys('4Gf1:PrestarTree<CR>')
    editor:sees('other_windows', '"2"')
    editor:sees('other_windows', 'Digit')
    editor:keys('f2r1')
    editor:stops_seeing('other_windows', '"2"')
    editor:keys('j')
    editor:sees('other_windows', 'is not derivable')
    editor:keys('<C-w>lq')
    editor:stops_seeing('other_windows', 'e')
    editor:keys('k:PrestarTree<CR>')
    editor:sees('other_windows', 'Digit')
  end)
end
