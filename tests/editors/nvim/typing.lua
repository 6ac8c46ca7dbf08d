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

local function type_and_ask(editor, text)
  editor:command('edit typed.cfg')
  editor:keys('i')
  editor:type(text)
  assert(editor:other_windows() == '' and not editor:has_list(), 'something popped up')
  editor:keys('<Esc>')
  assert(editor:text() == text, editor:text())
  assert(vim.trim(editor:messages()) == '', editor:messages())

  editor:command('silent write! fresh.pcfg | silent edit fresh.pcfg')
  editor:sees('diagnostics', '-language')
  editor:command('silent buffer typed.cfg')
  local typed, fresh
  assert(vim.wait(30000, function()
    typed, fresh = editor:diagnostics('typed.cfg'), editor:diagnostics('fresh.pcfg')
    return typed == fresh
  end, 20), ('%s\ndiffers from\n%s'):format(typed, fresh))

  editor:keys('gg/^%accept<CR>WK')
  editor:sees('other_windows', 'is derivable')
  editor:keys('0')
  editor:stops_seeing('other_windows', 'is derivable')
  editor:pick_action('Is this word derivable?')
  editor:sees('other_windows', '’ is derivable')
end

return function(test)
  for _, grammar in ipairs(vim.json.decode(read('tests/editors/typed.json'))) do
    local text = grammar.text or read('examples/' .. grammar.example)
    test('typing ' .. grammar.name, function(editor)
      type_and_ask(editor, text)
    end)
    test('typing ' .. grammar.name .. ' with autotrigger', function(editor)
      editor:lua(AUTOTRIGGER)
      type_and_ask(editor, text)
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
