-- :PrestarTree, a split that shows the tree of the sample under the cursor and follows the cursor and the edits.
local server = require('prestar.server')

local M = {}

local NAME = 'prestar://tree'
local PLACEHOLDER = 'Put the cursor on a sample to see its tree.'
local DELAY_MS = 80

---@type integer?
local split_buffer
-- Counts updates, so that a late answer never replaces a newer one.
local latest = 0

---@return boolean
local function is_open()
  return split_buffer ~= nil and vim.api.nvim_buf_is_valid(split_buffer)
end

---@param text string
---@param is_prose boolean a wrapped tree would be unreadable
local function show(text, is_prose)
  for _, window in ipairs(vim.fn.win_findbuf(split_buffer)) do
    vim.wo[window][0].wrap = is_prose
  end
  vim.bo[split_buffer].modifiable = true
  vim.api.nvim_buf_set_lines(split_buffer, 0, -1, false, vim.split(text, '\n', { trimempty = true }))
  vim.bo[split_buffer].modifiable = false
end

local function update()
  local buffer = vim.api.nvim_get_current_buf()
  local client = vim.lsp.get_clients({ name = 'prestar', bufnr = buffer })[1]
  if not client then
    return
  end
  local this = latest
  local position = vim.lsp.util.make_position_params(0, client.offset_encoding).position
  server.execute(client, buffer, 'prestar.preview', { position = position }, function(preview)
    -- Between samples the last tree stays.
    if preview and this == latest and is_open() then
      show(preview.text, #preview.pictures == 0)
    end
  end)
end

local function update_soon()
  latest = latest + 1
  local this = latest
  vim.defer_fn(function()
    if this == latest and is_open() then
      update()
    end
  end, DELAY_MS)
end

local function create_buffer()
  split_buffer = vim.api.nvim_create_buf(false, true)
  vim.api.nvim_buf_set_name(split_buffer, NAME)
  vim.bo[split_buffer].bufhidden = 'wipe'
  vim.keymap.set('n', 'q', '<Cmd>quit<CR>', { buffer = split_buffer, desc = 'Close the tree' })
  show(PLACEHOLDER, true)

  vim.api.nvim_create_autocmd({ 'CursorMoved', 'CursorMovedI', 'TextChanged', 'TextChangedI' }, {
    group = vim.api.nvim_create_augroup('prestar.tree', {}),
    callback = function(event)
      if not is_open() then
        return true
      elseif #vim.lsp.get_clients({ name = 'prestar', bufnr = event.buf }) > 0 then
        update_soon()
      end
    end,
  })
end

function M.open()
  if not server.client(vim.api.nvim_get_current_buf()) then
    return
  end
  if not is_open() then
    create_buffer()
  end
  if vim.fn.bufwinid(split_buffer) == -1 then
    local width = math.max(1, math.floor(vim.api.nvim_win_get_width(0) * 0.4))
    local window = vim.api.nvim_open_win(split_buffer, false, { split = 'right', width = width, style = 'minimal' })
    vim.wo[window][0].linebreak = true
  end
  update_soon()
end

return M
