-- :Prestar: what each of its subcommands asks the server, and their completion.
local server = require('prestar.server')
local workbench = require('prestar.workbench')

local M = {}

local PARSERS = { 'll1', 'lr0', 'slr1', 'lalr1', 'lr1' }
local ORDERS = { 'shortest', 'random', 'covering' }
local COMPLETION_TIMEOUT_MS = 1000

---@class prestar.View
---@field parts fun(rest: string, source: integer): prestar.Part[]?, string? the parts, or why there are none
---@field complete? fun(lead: string, source: integer): string[]

---Takes `++start=NAME` and `++form` from the front of the arguments.
---@param rest string
---@return { start?: string, form?: boolean }, string
local function options(rest)
  local found = {}
  while true do
    local start, after_start = rest:match('^%+%+start=(%S+)%s?(.*)')
    local after_form = rest:match('^%+%+form%s(.*)')
    if not start and not after_form then
      return found, rest
    end
    found.start, found.form = start or found.start, after_form and true or found.form
    rest = after_start or after_form
  end
end

---@param text string
---@return string?
local function unless_empty(text)
  return text ~= '' and text or nil
end

---@param source integer
---@param method string
---@param params table
---@return table
local function ask_now(source, method, params)
  local client = vim.lsp.get_clients({ name = 'prestar', bufnr = source })[1]
  local response = client and client:request_sync(method, params, COMPLETION_TIMEOUT_MS, source)
  return response and response.result or {}
end

---@param source integer
---@param command string
---@param argument table
---@return table
local function execute_now(source, command, argument)
  argument.uri = vim.uri_from_bufnr(source)
  return ask_now(source, 'workspace/executeCommand', { command = command, arguments = { argument } })
end

---@param _ string
---@param source integer
---@return string[]
local function variables(_, source)
  local params = { textDocument = { uri = vim.uri_from_bufnr(source) } }
  local names = {}
  for _, symbol in ipairs(ask_now(source, 'textDocument/documentSymbol', params)) do
    names[symbol.name] = symbol.kind == vim.lsp.protocol.SymbolKind.Class or nil
  end
  return vim.tbl_keys(names)
end

---@param path string
---@return prestar.Part[]?, string?
local function comparison(path)
  path = vim.fn.expandcmd(path)
  if path == '' or (vim.fn.bufloaded(path) == 0 and vim.fn.filereadable(path) == 0) then
    return nil, path == '' and 'name the file to compare with.' or ('cannot read %s.'):format(path)
  end
  -- As a buffer it is decoded as Neovim would show it, and its unsaved edits count.
  return { { question = { view = 'compare' }, other = vim.fn.bufadd(path) } }
end

---@type table<string, prestar.View>
local VIEWS = {
  overview = {
    parts = function(filter)
      return {
        { question = { view = 'facts' } },
        { question = { view = 'classes' }, title = 'Classes' },
        { question = { view = 'variables', filter = filter }, title = 'Variables' },
      }
    end,
    complete = variables,
  },
  word = {
    parts = function(rest)
      local question, word = options(rest)
      return { { question = vim.tbl_extend('error', question, { view = 'word', word = unless_empty(word) }) } }
    end,
  },
  table = {
    parts = function(rest)
      local parser, after = rest:match('^(%S*)%s?(.*)')
      if parser ~= '' and not vim.list_contains(PARSERS, parser) then
        return nil, ('the tables are %s.'):format(table.concat(PARSERS, ', '))
      end
      local given, word = options(after)
      local question = { view = 'table', parser = unless_empty(parser), word = unless_empty(word), form = given.form }
      return { { question = question } }
    end,
    complete = function() return PARSERS end,
  },
  words = {
    parts = function(rest)
      local given, order = options(rest)
      if order ~= '' and not vim.list_contains(ORDERS, order) then
        return nil, ('the orders are %s.'):format(table.concat(ORDERS, ', '))
      end
      local seed = vim.uv.hrtime() % 2 ^ 30
      return { { question = { view = 'words', order = unless_empty(order), start = given.start, seed = seed } } }
    end,
    complete = function() return ORDERS end,
  },
  rules = {
    parts = function(filter) return { { question = { view = 'diagrams', filter = filter } } } end,
    complete = variables,
  },
  ambiguity = {
    parts = function() return { { question = { view = 'ambiguity' } } } end,
  },
  compare = {
    parts = comparison,
    complete = function(lead) return vim.fn.getcompletion(lead, 'file') end,
  },
  transform = {
    parts = function(form, source) require('prestar.beside').normal_form(source, unless_empty(form)) end,
    complete = function(_, source)
      return vim.tbl_map(function(form) return form.name end, execute_now(source, 'prestar.transform', {}))
    end,
  },
  explain = {
    parts = function(code)
      local here = vim.iter(vim.diagnostic.get(0, { lnum = vim.fn.line('.') - 1 })):find(function(found)
        return found.source == 'prestar'
      end)
      return { { question = { view = 'explain', code = unless_empty(code) or (here and here.code) } } }
    end,
    complete = function(_, source)
      local marks = execute_now(source, 'prestar.workbench', { view = 'explain', text = true }).marks or {}
      return vim.iter(marks):map(function(mark) return mark.link and mark.link.code end):totable()
    end,
  },
}

M.COMMAND = {
  run = function(command) M.run(command.args) end,
  options = { nargs = '?', complete = function(...) return M.complete(...) end, desc = 'Show an answer in a split' },
}

---@param arguments string
---@param buffer? integer the current one by default
function M.run(arguments, buffer)
  local source = workbench.source_of(buffer or vim.api.nvim_get_current_buf())
  local name, rest = arguments:match('^(%S*)%s?(.*)')
  local view = VIEWS[name == '' and 'overview' or name]
  if not view then
    return server.notify(('there is no view %s. See :help :Prestar.'):format(name), vim.log.levels.ERROR)
  end
  local parts, problem = view.parts(rest, source)
  if problem then
    return server.notify(problem, vim.log.levels.ERROR)
  end
  local split = parts and workbench.open(source, parts)
  if split then
    vim.api.nvim_buf_create_user_command(split, 'Prestar', M.COMMAND.run, M.COMMAND.options)
  end
end

---@param lead string
---@param line string
---@param cursor integer
---@return string[]
function M.complete(lead, line, cursor)
  local source = workbench.source_of(vim.api.nvim_get_current_buf())
  local name, rest = line:sub(1, cursor):match('Prestar%s+(%S+)%s+(.*)')
  local found = name and {} or vim.tbl_keys(VIEWS)
  if (name == 'word' or name == 'words') and vim.startswith(lead, '++start=') then
    found = vim.tbl_map(function(variable) return '++start=' .. variable end, variables(lead, source))
  elseif (name == 'word' or name == 'words') and vim.startswith(lead, '+') then
    found = name == 'word' and { '++form', '++start=' } or { '++start=' }
  elseif name and VIEWS[name] and VIEWS[name].complete and select(2, options(rest)) == lead then
    found = VIEWS[name].complete(lead, source)
  end
  -- Neovim has matched the names of files, and may have expanded a `~`.
  found = vim.tbl_filter(function(each) return name == 'compare' or vim.startswith(each, lead) end, found)
  table.sort(found)
  return found
end

return M
