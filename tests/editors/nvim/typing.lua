-- Whole grammars, typed key by key into new files, and the answers on a real screen.
local root = require('editor').root

local function read(path)
  return table.concat(vim.fn.readfile(root .. '/' .. path), '\n') .. '\n'
end

-- What `:help lsp-completion` advises for a list at every key.
local AUTOTRIGGER = [[
  vim.api.nvim_create_autocmd('LspAttach', { callback = function(event)
    local client = vim.lsp.get_client_by_id(event.data.client_id)
    local printable = vim.fn.map(vim.fn.range(32, 126), 'nr2char(v:val)')
    client.server_capabilities.completionProvider.triggerCharacters = printable
    vim.lsp.completion.enable(true, client.id, event.buf, { autotrigger = true })
  end })
]]

---`file` is typed into, and `copy` is where the same text is then opened afresh.
local function type_and_ask(editor, text, file, copy)
  editor:command('edit ' .. file)
  editor:keys('i')
  editor:type(text)
  assert(editor:other_windows() == '' and not editor:has_list(), 'something popped up')
  editor:keys('<Esc>')
  assert(editor:text() == text, editor:text())
  assert(vim.trim(editor:messages()) == '', editor:messages())

  editor:command(('silent write! %s | silent edit %s'):format(copy, copy))
  editor:sees('diagnostics', '-language')
  editor:command('silent buffer ' .. file)
  local typed, fresh
  assert(vim.wait(30000, function()
    typed, fresh = editor:diagnostics(file), editor:diagnostics(copy)
    return typed == fresh
  end, 20), ('%s\ndiffers from\n%s'):format(typed, fresh))

  editor:keys('gg/^\\S*%accept<CR>WK')
  editor:sees('other_windows', 'is derivable')
  editor:keys('0f%')
  editor:stops_seeing('other_windows', 'is derivable')
  editor:pick_action('Is this word derivable?')
  editor:sees('other_windows', '’ is derivable')
end

---Runs `check` with Neovim's defaults, and with a list at every key.
local function test_typing(test, name, check)
  test('typing ' .. name, check)
  test('typing ' .. name .. ' with autotrigger', function(editor)
    editor:lua(AUTOTRIGGER)
    check(editor)
  end)
end

return function(test)
  for _, grammar in ipairs(vim.json.decode(read('tests/editors/typed.json'))) do
    test_typing(test, grammar.name, function(editor)
      type_and_ask(editor, grammar.text or read('examples/' .. grammar.example), 'typed.cfg', 'fresh.pcfg')
    end)
  end

  for _, grammar in ipairs(vim.json.decode(read('tests/editors/typed-formats.json'))) do
    test_typing(test, grammar.file, function(editor)
      type_and_ask(editor, grammar.text, grammar.file, 'fresh.' .. vim.fn.fnamemodify(grammar.file, ':e'))
      local faults = vim.tbl_filter(function(found)
        return not found:match('^%S+ %a+%-language ')
      end, vim.split(editor:diagnostics(), '\n'))
      assert(#faults == 1 and faults[1]:match(('^%d:%%d+ sample%%-'):format(grammar.failing - 1)), editor:diagnostics())
    end)
  end

  test('autotrigger opens a list, and takes from it only on request', function(editor)
    editor:lua(AUTOTRIGGER)
    editor:open('a.cfg', 'S -> "a" Rest')
    editor:sees('codes', 'undefined-variable')
    editor:keys('oR')
    assert(vim.wait(30000, function() return editor:has_list() end, 20))
    assert(editor:text() == 'S -> "a" Rest\nR')
    editor:keys('<C-n><C-y><Esc>')
    editor:sees('text', '\nRest')
  end)
end
