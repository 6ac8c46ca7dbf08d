-- Runs the Neovim tests, each in a Neovim of its own. With the arguments PART and PARTS, only that share of them.
local here = vim.fs.dirname(vim.fs.abspath(arg[0]))
package.path = here .. '/?.lua;' .. package.path
local Editor = require('editor')

local part, parts = tonumber(arg[1] or 1), tonumber(arg[2] or 1)
local seen, passed, failed = 0, 0, 0
local function test(name, body)
  seen = seen + 1
  if (seen - part) % parts ~= 0 or not name:find(vim.env.PRESTAR_TEST or '', 1, true) then
    return
  end
  local editor = Editor.start()
  local ok, failure = xpcall(function()
    body(editor)
    local messages = editor:messages()
    assert(not messages:match('E%d+:') and not messages:find('stack traceback'), 'Neovim showed an error')
  end, debug.traceback)
  if ok then
    passed = passed + 1
    io.write('ok      ', name, '\n')
  else
    failed = failed + 1
    io.write('FAILED  ', name, '\n', failure, '\nMessages:\n', editor:messages(), '\n')
  end
  editor:stop()
end

require('filetype')(test)
require('formats')(test)
require('server')(test)
require('editing')(test)
require('workbench')(test)
require('typing')(test)
require('screen')(test)

io.write(('%d passed, %d failed\n'):format(passed, failed))
vim.cmd(failed == 0 and 'qall!' or 'cquit')
