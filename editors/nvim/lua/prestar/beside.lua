-- Shows a grammar that was made from a file in a new, unsaved buffer.
local server = require('prestar.server')

local M = {}

---Neovim tells a server's buffers apart by their names, so the grammar gets one that nothing has.
---@param stem string
---@return string
local function free_name(stem)
  local name, number = stem .. '.cfg', 1
  while vim.uv.fs_lstat(name) or vim.fn.bufexists(name) == 1 do
    number = number + 1
    name = ('%s-%d.cfg'):format(stem, number)
  end
  return name
end

---@param stem string the path of the new buffer, without an extension
---@param grammar string
---@param side 'above'|'right'
function M.show(stem, grammar, side)
  local buffer = vim.api.nvim_create_buf(true, false)
  vim.api.nvim_buf_set_name(buffer, vim.fn.fnamemodify(free_name(stem), ':.'))
  vim.api.nvim_buf_set_lines(buffer, 0, -1, false, vim.split(grammar, '\r?\n', { trimempty = true }))
  vim.api.nvim_open_win(buffer, true, { split = side })
  vim.bo[buffer].filetype = 'prestar'
end

---Without a form, it asks for one.
---@param source integer
---@param form? string
function M.normal_form(source, form)
  local client = server.client(source)
  if not client then
    return
  end
  server.execute(client, source, 'prestar.transform', { to = form }, function(result)
    if not form then
      local options = { prompt = 'Normal form', format_item = function(each) return each.title end }
      return vim.ui.select(result, options, function(chosen)
        if chosen then M.normal_form(source, chosen.name) end
      end)
    end
    local name = vim.api.nvim_buf_get_name(source)
    M.show((name == '' and 'grammar' or vim.fn.fnamemodify(name, ':r')) .. '-' .. form, result.text, 'right')
    for _, note in ipairs(result.notes) do
      server.notify(note, vim.log.levels.INFO)
    end
  end)
end

return M
