-- What a person sees: Neovim in a terminal of 80 by 24, with its own list of code actions.
local Editor = require('editor')

-- The answer takes milliseconds. A message that waits for 'updatetime' would now wait a minute.
local LONG_UPDATETIME = 'set updatetime=60000'

local function start(editor, text)
  vim.fn.writefile(vim.split(text, '\n'), editor.folder .. '/a.cfg')
  vim.cmd('enew!')
  local command = { vim.v.progpath, '--clean', '-n', '--cmd', Editor.add_plugin, '--cmd', LONG_UPDATETIME, 'a.cfg' }
  local job = vim.fn.jobstart(command, { term = true, cwd = editor.folder, env = editor.environment })
  local terminal = { buffer = vim.api.nvim_get_current_buf(), job = job, sees = Editor.sees }
  function terminal:screen()
    return table.concat(vim.api.nvim_buf_get_lines(self.buffer, 0, -1, false), '\n')
  end
  function terminal:keys(keys)
    vim.fn.chansend(self.job, keys)
  end
  terminal:sees('screen', 'notation')
  return terminal
end

return function(test)
  test('a long verdict on a selection shows at once, without "Press ENTER"', function(editor)
    local word = ('left '):rep(12) .. 'right'
    local terminal = start(editor, 'S -> left S right | middle\n# ' .. word)
    terminal:keys('jwv$hgra')
    terminal:sees('screen', '1: Is this word derivable?')
    terminal:keys('1\r')
    terminal:sees('screen', 'found ‘right’')
    assert(not terminal:screen():find('Press ENTER'), terminal:screen())
    terminal:keys('vggA | x')
    terminal:sees('screen', 'middle | x')
    vim.fn.jobstop(terminal.job)
  end)

  test('a line with an error and a hint has the sign of the error', function(editor)
    local terminal = start(editor, 'S -> "a" T\nT -> "b" | Missing')
    terminal:sees('screen', 'E T -> "b" | Missing')
    vim.fn.jobstop(terminal.job)
  end)
end
