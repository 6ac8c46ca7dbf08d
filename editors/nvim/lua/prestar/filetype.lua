-- Gives the filetype prestar to the .cfg files that are grammars and that nobody else has claimed.
local detect = require('prestar.detect')

local M = {}

-- 'last_set_sid' of an option that a modeline set.
local SET_BY_MODELINE = -1

local asking_others = false

---@param buffer integer
---@return boolean
local function holds_grammar(buffer)
  return detect.is_grammar(vim.api.nvim_buf_get_lines(buffer, 0, detect.MAX_LINES, false))
end

---Neovim says `cfg` when it knows nothing better.
---@param filetype string?
---@return boolean
local function is_unclaimed(filetype)
  return filetype == 'cfg' and vim.g.filetype_cfg == nil
end

---@param path string
---@param buffer integer?
---@return string? filetype
function M.match(path, buffer)
  if asking_others or not buffer or not vim.api.nvim_buf_is_valid(buffer) or not holds_grammar(buffer) then
    return nil
  end
  asking_others = true
  local _, otherwise = pcall(vim.filetype.match, { filename = path, buf = buffer })
  asking_others = false
  return is_unclaimed(otherwise) and 'prestar' or nil
end

---Switches the buffer once a rule is typed into it, unless its filetype is set before that.
---@param buffer integer
function M.watch(buffer)
  if not is_unclaimed(vim.bo[buffer].filetype) then
    return
  end
  -- In `cfg`, Enter continues a comment, so a grammar that begins with one would never get a rule.
  if vim.api.nvim_buf_line_count(buffer) == 1 and vim.fn.getbufoneline(buffer, 1) == '' then
    vim.bo[buffer].formatoptions = vim.bo[buffer].formatoptions:gsub('[ro]', '')
  end
  local group = vim.api.nvim_create_augroup('prestar.filetype', { clear = false })
  local function stop()
    vim.api.nvim_clear_autocmds({ group = group, buffer = buffer })
  end
  stop()
  vim.api.nvim_create_autocmd('FileType', { group = group, buffer = buffer, callback = stop })
  vim.api.nvim_create_autocmd({ 'TextChanged', 'TextChangedI' }, {
    group = group,
    buffer = buffer,
    nested = true,
    callback = function()
      if vim.api.nvim_get_option_info2('filetype', { buf = buffer }).last_set_sid == SET_BY_MODELINE then
        stop()
      elseif holds_grammar(buffer) then
        vim.bo[buffer].filetype = 'prestar'
      end
    end,
  })
end

return M
