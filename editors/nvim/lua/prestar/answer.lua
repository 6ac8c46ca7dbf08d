-- Shows the server's answers beside the cursor. On the command line a long one would need "Press ENTER".
local M = {}

local MAX_WIDTH = 80

---Leaves as much in `:messages` as fits on the command line.
---@param message string
local function record(message)
  local shown = vim.fn.strcharpart(message, 0, vim.v.echospace)
  while vim.fn.strdisplaywidth(shown) > vim.v.echospace do
    shown = vim.fn.strcharpart(shown, 0, vim.fn.strchars(shown) - 1)
  end
  vim.api.nvim_echo({ { shown } }, true, {})
  vim.cmd.redraw()
  vim.api.nvim_echo({ { '' } }, false, {})
end

---The window closes at the next move.
---@param message string
function M.show(message)
  -- The list of code actions may still cover the screen.
  vim.cmd.redraw()
  record(message)
  local _, window = vim.lsp.util.open_floating_preview({ message }, '', { max_width = MAX_WIDTH, focus = false })
  vim.wo[window].linebreak = true
  vim.api.nvim_win_set_height(window, vim.api.nvim_win_text_height(window, {}).all)
end

---Warnings and errors are not answers, and go the usual way.
---@type lsp.Handler
function M.on_show_message(failure, params, context)
  if params.type == vim.lsp.protocol.MessageType.Info then
    M.show(params.message)
  else
    vim.lsp.handlers['window/showMessage'](failure, params, context)
  end
end

return M
