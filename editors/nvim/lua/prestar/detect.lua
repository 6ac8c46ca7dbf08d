-- Tells a grammar from a configuration file by its first lines, in bounded time.
-- editors/vscode/src/detect.ts follows the same steps; tests/editors/detection holds both to one set of files.
local M = {}

M.MAX_LINES = 500
local MAX_LINE_LENGTH = 300

local CLAIMS = { 'accept', 'reject', 'always', 'never', 'always-text', 'never-text', 'assert', 'allow' }
local DECLARATIONS = {
  'start', 'token', 'skip', 'notation', 'scan', 'epsilon', 'left', 'right', 'nonassoc', 'precedence',
}
-- Whether a declaration counts after each opener. After `//`, `;` and `/*` it is one that was commented out.
local OPENERS = { [''] = true, ['#'] = true, ['(*'] = true, ['//'] = false, [';'] = false, ['/*'] = false }
-- `:`, `:=`, `=` and `=>` also write settings, so alone they prove nothing.
local RULE_ARROWS = { '-->', '->', '–>', '—>', '−>', '→', '⟶', '⇒', '⟹', '==>', '::=' }
-- The server reads no rule with these, but it can say so only if the file is its own.
vim.list_extend(RULE_ARROWS, { '➔', '➜', '🡪', '\\to ', '\\rightarrow' })
local SHARED_ARROWS = { '=>', ':=', ':', '=' }
local BLOCK_COMMENTS = { ['/*'] = '*/', ['(*'] = '*)' }
local NAME = "[%w_\128-\255][%w_\128-\255/^'-]*"

---@param line string
---@param arrows string[]
---@return string? head
---@return string? body
local function split_rule(line, arrows)
  for _, arrow in ipairs(arrows) do
    local first, last = line:find(arrow, 1, true)
    -- W3C's grammars number their rules.
    local head = first and vim.trim((line:sub(1, first - 1):gsub('^%s*%[%d%w*%]', '')))
    if head and (head:match('^' .. NAME .. '$') or head:match('^<[^<>]+>$')) then
      return head, line:sub(last + 1)
    end
  end
end

---@param line string
---@return boolean
local function is_directive(line)
  local opener, word = line:match('^%s*([#;/(*]*)%%%s*([%w_-]+)')
  if OPENERS[opener] == nil then
    return false
  end
  return vim.list_contains(CLAIMS, word) or (OPENERS[opener] and vim.list_contains(DECLARATIONS, word))
end

---@param lines string[]
---@return string[]
function M.without_comments(lines)
  local kept = {}
  ---@type string? what ends the comment that is open
  local closer
  for number = 1, math.min(#lines, M.MAX_LINES) do
    local line = lines[number]:sub(1, MAX_LINE_LENGTH):gsub('^\239\187\191', '')
    local text = vim.trim(line)
    local is_comment = text:match('^[#;]') or text:match('^//') or text:match('^%-%-')
    local has_directive = not closer and is_directive(line)
    if has_directive then
      table.insert(kept, line)
    end
    closer = closer or BLOCK_COMMENTS[text:sub(1, 2)]
    if closer then
      closer = not text:find(closer, 1, true) and closer or nil
    elseif not has_directive and (text:match('^#%%') or not (text == '' or is_comment)) then
      table.insert(kept, line)
    end
  end
  return kept
end

---Whether the right side of `name = ...` has the shape of a grammar's.
---@param body string
---@param heads table<string, boolean>
---@param compact boolean whether every head is one capital
---@return boolean
local function reads_as_alternatives(body, heads, compact)
  local bare = body:gsub('"[^"]*"', ' " '):gsub("%f[%w_']'[^']*'", ' " '):gsub('%s#.*', '')
  local has_bar = bare:find('|', 1, true) ~= nil and not bare:find('||', 1, true)
  local has_terminal = bare:find('"', 1, true) ~= nil
  if has_bar and (compact or bare:match('"%s*|%s*"')) then
    return true
  end
  if bare:find('[$%%=]') or not (has_bar or has_terminal) then
    return false
  end
  return vim.iter(bare:gmatch('[^%s|()%[%]{}?*+,;]+')):any(function(symbol)
    return heads[symbol] == true
  end)
end

---@param lines string[]
---@return boolean
function M.is_grammar(lines)
  local rules, others = 0, 0
  local heads, bodies, compact = {}, {}, true
  for index, line in ipairs(M.without_comments(lines)) do
    if index == 1 and line:match('^%s*%[[^%]]+%]%s*$') then
      return false
    elseif is_directive(line) then
      return true
    end
    local head, body = split_rule(line, SHARED_ARROWS)
    if split_rule(line, RULE_ARROWS) or (head and head:match('^<')) then
      rules = rules + 1
    elseif head then
      heads[head] = true
      compact = compact and head:match("^%u[%d']*$") ~= nil
      table.insert(bodies, body)
    elseif line:match('^%s*|') and #bodies > 0 then
      bodies[#bodies] = bodies[#bodies] .. line
    elseif line:match('^[^%s|]') then
      others = others + 1
    end
  end
  for _, body in ipairs(bodies) do
    if reads_as_alternatives(body, heads, compact) then
      rules = rules + 1
    else
      others = others + 1
    end
  end
  -- Rules may be the minority: many alternatives, such as `name = "x"`, could be settings too.
  return rules > 0 and rules * 3 >= others
end

return M
