-- Neovim sends an unnamed buffer as `file://`, and would make a new buffer for its diagnostics.
local M = {}

local URI = 'file://'

---@param buffer integer
---@param position lsp.Position
---@param encoding 'utf-8'|'utf-16'|'utf-32'
---@return integer
local function byte_column(buffer, position, encoding)
  return vim.str_byteindex(vim.fn.getbufoneline(buffer, position.line + 1), encoding, position.character, false)
end

---@param client vim.lsp.Client
---@param buffer integer
---@param diagnostics lsp.Diagnostic[]
local function show(client, buffer, diagnostics)
  local converted = vim.tbl_map(function(found)
    return {
      lnum = found.range.start.line,
      col = byte_column(buffer, found.range.start, client.offset_encoding),
      end_lnum = found.range['end'].line,
      end_col = byte_column(buffer, found.range['end'], client.offset_encoding),
      severity = found.severity,
      message = found.message,
      source = found.source,
      code = found.code,
      user_data = { lsp = found },
    }
  end, diagnostics)
  vim.diagnostic.set(vim.lsp.diagnostic.get_namespace(client.id), buffer, converted)
end

---Diagnostics may still be on their way when a buffer turns out to be another program's, and is left.
---@param client vim.lsp.Client
---@param params lsp.PublishDiagnosticsParams
---@return boolean
local function are_late(client, params)
  return params.uri ~= URI and #params.diagnostics > 0 and not client.attached_buffers[vim.uri_to_bufnr(params.uri)]
end

---@type lsp.Handler
function M.on_diagnostics(failure, params, context)
  local client = vim.lsp.get_client_by_id(context.client_id)
  if client and are_late(client, params) then
    return
  elseif params.uri ~= URI or not client then
    return vim.lsp.handlers['textDocument/publishDiagnostics'](failure, params, context)
  end
  for buffer in pairs(client.attached_buffers) do
    if vim.api.nvim_buf_get_name(buffer) == '' then
      show(client, buffer, params.diagnostics)
    end
  end
end

return M
