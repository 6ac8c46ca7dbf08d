-- The split of :Prestar. It shows the server's pages as text, follows the edits, and links back to the rules.
local server = require('prestar.server')

local M = {}

local NAME = 'prestar://workbench'
local DELAY_MS = 120
-- A narrower window is split below, where a table has its whole width.
local SIDE_BY_SIDE = 140
local HIGHLIGHTS = {
  quotation = 'Special', variable = 'Type', terminal = 'String', faint = 'Comment', heading = 'Title',
  button = 'Underlined', good = 'DiagnosticOk', doubtful = 'DiagnosticWarn', bad = 'DiagnosticError',
}

---@class prestar.Mark
---@field line integer
---@field start integer
---@field end integer
---@field style? string
---@field link? table

---One answer within the split.
---@class prestar.Part
---@field question table the keys of `prestar.workbench`
---@field title? string
---@field other? integer the buffer to compare with
---@field page? { lines: string[], marks: prestar.Mark[] }
---@field note? string stands above the page: the progress, or why the page is old
---@field request? integer
---@field token? string

local namespace = vim.api.nvim_create_namespace('prestar.workbench')
---@type integer?
local split
---@type { source: integer, client: vim.lsp.Client, parts: prestar.Part[] }?
local shown
---The links of the split, in the order of its text.
---@type { line: integer, start: integer, stop: integer, link: table, part: prestar.Part }[]
local links = {}
local requests, edits = 0, 0
---@type table<integer, boolean>
local followed = {}

---@return boolean
local function is_open()
  return split ~= nil and vim.api.nvim_buf_is_valid(split)
end

local function draw()
  local lines, marks = {}, {}
  ---@param text string
  ---@param style string
  local function add(text, style)
    text = text:gsub('%c', ' ')
    table.insert(marks, { line = #lines, start = 0, ['end'] = #text, style = style })
    table.insert(lines, text)
  end
  links = {}
  for index, part in ipairs(shown.parts) do
    vim.list_extend(lines, index > 1 and { '' } or {})
    if part.title then add(part.title, 'heading') end
    if part.note then add(part.note, 'doubtful') end
    for _, mark in ipairs(part.page and part.page.marks or {}) do
      local line = mark.line + #lines
      table.insert(marks, vim.tbl_extend('force', mark, { line = line }))
      if mark.link then
        table.insert(links, { line = line, start = mark.start, stop = mark['end'], link = mark.link, part = part })
      end
    end
    vim.list_extend(lines, part.page and part.page.lines or {})
  end
  vim.bo[split].modifiable = true
  vim.api.nvim_buf_set_lines(split, 0, -1, false, lines)
  vim.bo[split].modifiable = false
  vim.api.nvim_buf_clear_namespace(split, namespace, 0, -1)
  for _, mark in ipairs(marks) do
    local options = { end_col = mark['end'], hl_group = HIGHLIGHTS[mark.style] }
    vim.api.nvim_buf_set_extmark(split, namespace, mark.line, mark.start, options)
  end
end

---@param part prestar.Part
local function stop(part)
  if part.request and shown.client.requests[part.request] then
    shown.client:cancel_request(part.request)
  end
  part.request, part.token = nil, nil
end

---@param buffer integer
---@return { uri: string, text: string, language: string }?
local function contents(buffer)
  if not vim.api.nvim_buf_is_valid(buffer) then
    return nil
  end
  vim.fn.bufload(buffer)
  local text = table.concat(vim.api.nvim_buf_get_lines(buffer, 0, -1, false), '\n') .. '\n'
  return { uri = vim.uri_from_bufnr(buffer), text = text, language = vim.bo[buffer].filetype }
end

---@param part prestar.Part
local function ask(part)
  stop(part)
  requests = requests + 1
  local token, window = 'prestar/workbench/' .. requests, vim.fn.bufwinid(split)
  local argument = vim.tbl_extend('force', part.question, {
    other = part.other and contents(part.other),
    uri = vim.uri_from_bufnr(shown.source),
    text = true,
    columns = window ~= -1 and vim.api.nvim_win_get_width(window) - 1 or nil,
  })
  local params = { command = 'prestar.workbench', arguments = { argument }, workDoneToken = token }
  part.token = token
  part.request = select(2, shown.client:request('workspace/executeCommand', params, function(failure, page)
    if part.token ~= token or not is_open() then
      return
    end
    part.request, part.token = nil, nil
    if failure and failure.code == vim.lsp.protocol.ErrorCodes.ContentModified then
      return ask(part)
    end
    part.note, part.page = failure and failure.message, page or part.page
    part.question.word = part.question.word or (page and page.word)
    draw()
  end, shown.source))
end

local function ask_all()
  -- After a restart the buffer has another client.
  local client = vim.api.nvim_buf_is_loaded(shown.source)
    and vim.lsp.get_clients({ name = 'prestar', bufnr = shown.source })[1]
  if client then
    vim.iter(shown.parts):each(stop)
    shown.client = client
    vim.iter(shown.parts):each(ask)
  end
end

local function cancel()
  for _, part in ipairs(shown.parts) do
    if part.request then
      stop(part)
      part.note, part.page = 'Cancelled. Press r to start again.', nil
    end
  end
  draw()
end

---@param link { line: integer, character: integer }
local function go_to(link)
  local window = vim.fn.bufwinid(shown.source)
  if window == -1 then
    vim.api.nvim_open_win(shown.source, true, { split = 'above' })
  else
    vim.api.nvim_set_current_win(window)
  end
  local text = vim.fn.getbufoneline(shown.source, link.line + 1)
  vim.cmd("normal! m'")
  vim.fn.cursor(link.line + 1, vim.str_byteindex(text, shown.client.offset_encoding, link.character, false) + 1)
end

---Follows the link under the cursor, or else the next on its line.
local function follow()
  local row, column = unpack(vim.api.nvim_win_get_cursor(0))
  local found = vim.iter(links):find(function(each) return each.line == row - 1 and column < each.stop end)
  if not found or not vim.api.nvim_buf_is_loaded(shown.source) then
    return
  end
  local link, question = found.link, found.part.question
  if link.to == 'place' then
    go_to(link)
  elseif link.to == 'word' then
    local about_word = { view = 'word', word = link.word, form = link.form, start = question.start }
    M.open(shown.source, { { question = about_word } })
  elseif link.to == 'explain' then
    M.open(shown.source, { { question = { view = 'explain', code = link.code } } })
  elseif link.to == 'transform' then
    require('prestar.beside').normal_form(shown.source, link.form)
  elseif link.to == 'keep' then
    server.execute(shown.client, shown.source, 'prestar.keepWord', question)
  elseif link.to == 'more' then
    question.limit = link.limit
    ask(found.part)
  end
end

---@param is_forward boolean
local function next_link(is_forward)
  local row, column = unpack(vim.api.nvim_win_get_cursor(0))
  local found = (is_forward and vim.iter(links) or vim.iter(links):rev()):find(function(each)
    local distance = each.line ~= row - 1 and each.line - (row - 1) or each.start - column
    return distance ~= 0 and (distance > 0) == is_forward
  end)
  if found then
    vim.api.nvim_win_set_cursor(0, { found.line + 1, found.start })
  end
end

local function create_buffer()
  split = vim.api.nvim_create_buf(false, true)
  vim.api.nvim_buf_set_name(split, NAME)
  vim.bo[split].bufhidden = 'wipe'
  local function map(key, action, desc)
    vim.keymap.set('n', key, action, { buffer = split, desc = desc })
  end
  map('q', '<Cmd>quit<CR>', 'Close the workbench')
  map('r', ask_all, 'Ask again')
  map('<C-c>', cancel, 'Cancel the search')
  map('<CR>', follow, 'Follow the link')
  map('<Tab>', function() next_link(true) end, 'Go to the next link')
  map('<S-Tab>', function() next_link(false) end, 'Go to the previous link')
end

---Not by `TextChanged`, which misses an edit that is made while the cursor is in the split.
---@param buffer integer
local function follow_edits(buffer)
  local function changed()
    if not is_open() or (buffer ~= shown.source and buffer ~= shown.parts[1].other) then
      followed[buffer] = nil
      return true
    end
    edits = edits + 1
    local this = edits
    vim.defer_fn(function()
      if this == edits and is_open() then ask_all() end
    end, DELAY_MS)
  end
  followed[buffer] = followed[buffer] or vim.api.nvim_buf_attach(buffer, false, {
    on_lines = changed,
    on_reload = changed,
    on_detach = function() followed[buffer] = nil end,
  })
end

local function watch()
  local group = vim.api.nvim_create_augroup('prestar.workbench', {})
  vim.api.nvim_create_autocmd('LspProgress', {
    group = group,
    pattern = 'report',
    callback = function(event)
      local part = vim.iter(shown.parts):find(function(each) return each.token == event.data.params.token end)
      if part then
        part.note = ('So far %s. CTRL-C here cancels.'):format(event.data.params.value.message)
        draw()
      end
    end,
  })
  vim.api.nvim_create_autocmd('BufWipeout', {
    group = group,
    buffer = split,
    callback = function()
      vim.iter(shown.parts):each(stop)
      vim.api.nvim_clear_autocmds({ group = group })
    end,
  })
end

---The grammar that a command in this buffer is about.
---@param buffer integer
---@return integer
function M.source_of(buffer)
  return buffer == split and shown.source or buffer
end

---The cursor stays where it is. Returns the split's buffer.
---@param source integer
---@param parts prestar.Part[]
---@return integer?
function M.open(source, parts)
  local client = server.client(source)
  if not client then
    return nil
  end
  if shown then
    vim.iter(shown.parts):each(stop)
  end
  shown = { source = source, client = client, parts = parts }
  if not is_open() then
    create_buffer()
    watch()
  end
  if vim.fn.bufwinid(split) == -1 then
    local side = vim.api.nvim_win_get_width(0) >= SIDE_BY_SIDE and 'right' or 'below'
    local window = vim.api.nvim_open_win(split, false, { split = side, style = 'minimal' })
    vim.wo[window][0].wrap = false
  end
  for _, part in ipairs(parts) do
    part.note = 'Working…'
    ask(part)
    if part.other then follow_edits(part.other) end
  end
  follow_edits(source)
  draw()
  vim.api.nvim_win_set_cursor(vim.fn.bufwinid(split), { 1, 0 })
  return split
end

return M
