-- Serves the buffers of the other formats. They keep their filetype, so this does for them what an ftplugin would.
local grammar_buffer = require('prestar.buffer')
local formats = require('prestar.formats')
local server = require('prestar.server')

local M = {}

local group = vim.api.nvim_create_augroup('prestar.attach', {})
---For each served buffer, its options as they were before.
---@type table<integer, table<string, any>>
local served = {}

---@param buffer integer
---@param format prestar.Format
local function serve(buffer, format)
  local options = { completeopt = grammar_buffer.completeopt() }
  if not format.is_free_form then
    options.autoindent = false
  end
  if vim.bo[buffer].commentstring == '' then
    options.commentstring = format.commentstring
  end
  served[buffer] = served[buffer] or {}
  for name, value in pairs(options) do
    served[buffer][name] = vim.F.if_nil(served[buffer][name], vim.bo[buffer][name])
    vim.bo[buffer][name] = value
  end
  grammar_buffer.add_commands(buffer)
  server.warn_if_missing()
  server.start(buffer)
end

---@param buffer integer
local function leave(buffer)
  local options = served[buffer]
  served[buffer] = nil
  -- Then the ftplugin has taken over.
  if vim.bo[buffer].filetype == 'prestar' then
    return
  end
  for name, value in pairs(options) do
    vim.bo[buffer][name] = value
  end
  grammar_buffer.remove_commands(buffer)
  server.detach(buffer)
end

---@param buffer integer
local function review(buffer)
  local format = formats.served(buffer)
  if format and not served[buffer] then
    serve(buffer, format)
  elseif served[buffer] and not format then
    leave(buffer)
  end
end

---Each call of `vim.lsp.enable`, for any server, detaches our client from the buffers of other filetypes.
---@param buffer integer
---@param client_id integer
local function come_back(buffer, client_id)
  local client = vim.lsp.get_client_by_id(client_id)
  local is_running = client and client.name == 'prestar' and not client:is_stopped()
  if is_running and served[buffer] and vim.api.nvim_buf_is_loaded(buffer) then
    server.start(buffer)
  end
end

---Neovim announces no change of a server's settings, so they are compared whenever it is idle.
local function watch_setting()
  local before = vim.deepcopy(formats.setting())
  vim.api.nvim_create_autocmd('SafeState', {
    group = group,
    nested = true,
    callback = function()
      if server.is_enabled() and not vim.deep_equal(before, formats.setting()) then
        before = vim.deepcopy(formats.setting())
        vim.iter(vim.api.nvim_list_bufs()):filter(vim.api.nvim_buf_is_loaded):each(review)
      end
    end,
  })
end

---Serves the buffer for as long as it holds a grammar of a format that is on. Called for each new name or filetype.
---@param buffer integer
function M.watch(buffer)
  vim.api.nvim_clear_autocmds({ group = group, buffer = buffer })
  local format = formats.served(buffer)
  if format then
    serve(buffer, format)
  elseif served[buffer] then
    leave(buffer)
  end
  if not formats.named(buffer) then
    return
  end
  if #vim.api.nvim_get_autocmds({ group = group, event = 'SafeState' }) == 0 then
    watch_setting()
  end
  vim.api.nvim_create_autocmd({ 'TextChanged', 'InsertLeave' }, {
    group = group,
    buffer = buffer,
    nested = true,
    callback = function() review(buffer) end,
  })
  vim.api.nvim_create_autocmd('LspDetach', {
    group = group,
    buffer = buffer,
    callback = vim.schedule_wrap(function(event) come_back(buffer, event.data.client_id) end),
  })
  vim.api.nvim_create_autocmd('BufDelete', {
    group = group,
    buffer = buffer,
    callback = function() served[buffer] = nil end,
  })
end

return M
