-- What `cargo xtask test --editors` asks of the server in Neovim. It calls the functions that users map to keys.

-- Only a bound on how long a failure takes to show.
local patience_milliseconds = 30000

local function await(what, condition)
  assert(vim.wait(patience_milliseconds, condition, 20), "waited in vain for " .. what)
end

--- Opens a file, and puts the cursor on the first match of `pattern`.
local function visit(file, pattern)
  vim.cmd("edit! " .. file)
  vim.fn.cursor(1, 1)
  assert(vim.fn.search(pattern) > 0, file .. " has no " .. pattern)
  await("the server", function()
    local _, client = next((vim.lsp.get_clients or vim.lsp.get_active_clients)())
    return client ~= nil and client.initialized and vim.lsp.buf_is_attached(0, client.id)
  end)
end

local function errors()
  return vim.diagnostic.get(0, { severity = vim.diagnostic.severity.ERROR })
end

local function jump_to(file)
  vim.lsp.buf.definition()
  await("a jump to " .. file, function()
    return vim.endswith(vim.api.nvim_buf_get_name(0), file)
  end)
end

local function diagnostics()
  visit("Readme.tn", "greeting")
  -- The string has more bytes than UTF-16 units, so the column is right only if both sides count alike.
  local line = 'def wrong : String = "𝔸→" ++ 42'
  vim.api.nvim_buf_set_lines(0, 0, 0, true, { line })
  await("an error", function()
    return #errors() > 0
  end)
  local found = errors()[1]
  assert(found.code == "type-mismatch" and line:sub(found.col + 1, found.end_col) == "42", vim.inspect(found))
  vim.api.nvim_buf_set_lines(0, 0, 1, true, {})
  await("the error to go", function()
    return #errors() == 0
  end)
end

local function hover()
  visit("Delivery.tn", [[truck\.\zsadvance]])
  vim.lsp.buf.hover()
  await("a hover", function()
    return #vim.api.nvim_list_wins() > 1
  end)
  local window = vim.api.nvim_list_wins()[2]
  local text = table.concat(vim.api.nvim_buf_get_lines(vim.api.nvim_win_get_buf(window), 0, -1, true), "\n")
  assert(text:find("truck.Place -> truck.Place", 1, true) and text:find("one stop further"), text)
  vim.api.nvim_win_close(window, true)
end

local function definition()
  visit("Delivery.tn", [[truck\.\zsadvance]])
  jump_to("Vehicles.tn")
  assert(vim.fn.expand("<cword>") == "advance", vim.fn.getline("."))
end

local function library()
  visit("Main.tn", "print")
  jump_to("Io.tn")
  assert(vim.fn.expand("<cword>") == "print", vim.fn.getline("."))
  assert(vim.bo.readonly, "the library's source can be written")
end

local failed = false
for _, test in ipairs({
  { "shows an error as it is typed, and takes it away", diagnostics },
  { "gives a selection's type and doc comment on hover", hover },
  { "jumps to a field in another file", definition },
  { "jumps into Std, which is read-only", library },
}) do
  local passed, reason = pcall(test[2])
  io.stdout:write(passed and "passed  " or "FAILED  ", test[1], passed and "" or ": " .. tostring(reason), "\n")
  failed = failed or not passed
end
vim.cmd(failed and "cquit" or "qall!")
