-- A second Neovim, with the plugin on its runtime path, driven by keys as a user would drive it.
local Editor = {}
Editor.__index = Editor
Editor.root = vim.fs.normalize(vim.fs.abspath(arg[0]) .. '/../../../..')

local TIMEOUT_MS = 30000
local KEY_DELAY_MS = 8
-- Before Enter a person pauses, for longer than Neovim waits to send an edit.
local PAUSE_MS = 200

Editor.HARD_TO_PROVE = vim.trim(assert(io.open(Editor.root .. '/tests/editors/hard-to-prove.cfg')):read('*a'))
Editor.add_plugin = ('lua vim.opt.runtimepath:append(%q)'):format(Editor.root .. '/editors/nvim')

---`add_plugin` is the command that puts the plugin on the runtime path.
function Editor.start(add_plugin)
  local folder = vim.fn.tempname()
  vim.fn.mkdir(folder .. '/bin', 'p')
  assert(vim.uv.fs_symlink(vim.env.PRESTAR_BIN, folder .. '/bin/prestar'))
  local command = { vim.v.progpath, '--clean', '--headless', '--embed', '-n', '--cmd', add_plugin or Editor.add_plugin }
  local environment = { PATH = folder .. '/bin', XDG_STATE_HOME = folder, XDG_CACHE_HOME = folder }
  local channel = vim.fn.jobstart(command, { rpc = true, cwd = folder, env = environment })
  return setmetatable({ channel = channel, folder = folder, environment = environment }, Editor)
end

function Editor:stop()
  vim.fn.jobstop(self.channel)
end

function Editor:lua(code, ...)
  return vim.rpcrequest(self.channel, 'nvim_exec_lua', code, { ... })
end

function Editor:command(command)
  vim.rpcrequest(self.channel, 'nvim_command', command)
end

function Editor:keys(keys)
  vim.rpcrequest(self.channel, 'nvim_input', keys)
end

---Types one key at a time, and fails if Neovim stops at a prompt.
function Editor:type(text)
  for key in text:gmatch('[^\128-\191][\128-\191]*') do
    vim.wait(key == '\n' and PAUSE_MS or KEY_DELAY_MS)
    self:keys(({ ['<'] = '<lt>', ['\n'] = '<CR>' })[key] or key)
    local state = vim.rpcrequest(self.channel, 'nvim_get_mode')
    assert(not state.blocking and state.mode:match('^i'), 'typing left insert mode: ' .. state.mode)
  end
end

function Editor:has_list()
  return self:lua('return vim.fn.pumvisible() == 1')
end

function Editor:open(name, text)
  vim.fn.writefile(vim.split(text, '\n'), self.folder .. '/' .. name)
  self:command('edit ' .. vim.fn.fnameescape(name))
end

function Editor:filetype()
  return self:lua('return vim.bo.filetype')
end

function Editor:clients()
  return self:lua([[
    return vim.iter(vim.lsp.get_clients({ bufnr = 0 })):map(function(found) return found.name end):join(' ')
  ]])
end

function Editor:text()
  return self:lua([[return table.concat(vim.fn.getline(1, '$'), '\n')]])
end

function Editor:messages()
  return self:lua([[return vim.fn.execute('messages')]])
end

---The text of every window but the current one: floats and splits.
function Editor:other_windows()
  return self:lua([[
    return vim.iter(vim.api.nvim_list_wins())
      :filter(function(window) return window ~= vim.api.nvim_get_current_win() end)
      :map(function(window) return vim.fn.getbufline(vim.fn.winbufnr(window), 1, '$') end)
      :flatten():join('\n')
  ]])
end

function Editor:codes()
  return self:lua([[return vim.iter(vim.diagnostic.get(0)):map(function(found) return found.code end):join(' ')]])
end

---Those of the named buffer, or of the current one, with their places and messages.
function Editor:diagnostics(name)
  return self:lua([[
    return vim.iter(vim.diagnostic.get(vim.fn.bufnr(...))):map(function(found)
      return ('%d:%d %s %s'):format(found.lnum, found.col, found.code, found.message)
    end):join('\n')
  ]], name or '%')
end

function Editor:virtual_text()
  return self:lua([[
    vim.cmd.redraw()
    return vim.iter(vim.api.nvim_buf_get_extmarks(0, -1, 0, -1, { details = true, type = 'virt_text' }))
      :map(function(mark) return vim.iter(mark[4].virt_text):map(function(chunk) return chunk[1] end):join('') end)
      :join('\n')
  ]])
end

local function wait(editor, method, text, wanted)
  local seen
  local ok = vim.wait(TIMEOUT_MS, function()
    seen = editor[method](editor)
    return (seen:find(text, 1, true) ~= nil) == wanted
  end, 20)
  assert(ok, ('%s should %s %q, but is:\n%s'):format(method, wanted and 'contain' or 'lack', text, seen))
end

---Waits until the result of a method, such as 'messages', contains the text.
function Editor:sees(method, text)
  wait(self, method, text, true)
end

function Editor:stops_seeing(method, text)
  wait(self, method, text, false)
end

---Opens the code actions and picks the one with this title.
function Editor:pick_action(title)
  self:lua([[
    local title = ...
    vim.ui.select = function(items, options, choose)
      local titles = vim.tbl_map(options.format_item, items)
      choose(items[assert(vim.iter(ipairs(titles)):find(function(_, found)
        return vim.startswith(found, title)
      end), vim.inspect(titles))])
    end
  ]], title)
  self:keys('gra')
end

return Editor
