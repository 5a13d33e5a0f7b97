-- Prints, as JSON, the hover at the start of the buffer, its diagnostics, symbols and folds.
-- Any failure ends Neovim with status 1.
local function probe()
  local clients = vim.lsp.get_clients or vim.lsp.get_active_clients
  local client
  local attached = vim.wait(60000, function()
    client = clients()[1]
    return client ~= nil and client.initialized and vim.lsp.buf_is_attached(0, client.id)
  end)
  assert(attached, 'no language server attached')

  local at = { textDocument = { uri = vim.uri_from_bufnr(0) }, position = { line = 0, character = 0 } }
  local reply = assert(vim.lsp.buf_request_sync(0, 'textDocument/hover', at, 30000))[client.id]
  assert(reply.result, vim.inspect(reply))

  vim.wait(30000, function()
    return #vim.diagnostic.get(0) > 0
  end)
  local diagnostics = vim.tbl_map(function(diagnostic)
    return { line = diagnostic.lnum + 1, code = diagnostic.code }
  end, vim.diagnostic.get(0))

  local function ask(method)
    return assert(vim.lsp.buf_request_sync(0, method, { textDocument = at.textDocument }, 30000))[client.id].result
  end
  local symbols = vim.tbl_map(function(item)
    return item.lnum .. ' ' .. item.text
  end, vim.lsp.util.symbols_to_items(ask('textDocument/documentSymbol'), 0, 'utf-16'))
  local folds = ask('textDocument/foldingRange')
  local hover = reply.result.contents.value
  io.stdout:write(vim.fn.json_encode({ hover = hover, diagnostics = diagnostics, symbols = symbols, folds = folds }))
end

local succeeded, failure = pcall(probe)
if not succeeded then
  io.stderr:write(tostring(failure))
end
vim.cmd(succeeded and 'qall!' or 'cquit')
