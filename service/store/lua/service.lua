-- Webhooks, rates and counts; and the script's entry.

-- A tenant gets no more than `share` of them, less those that it has in flight at the caller.
function transitions.claim_webhooks()
  local claimed, in_flight = {}, given.in_flight
  for _, id in ipairs(due(WEBHOOKS)) do
    if #claimed == given.most then break end
    local tenant = call('HGET', key_of(id), 'tenant')
    call('ZREM', WEBHOOKS, id)
    if tenant and (in_flight[tenant] or 0) >= given.share then
      call('ZADD', WEBHOOKS, whole(now), id) -- behind the others that are due
    elseif tenant then
      in_flight[tenant] = (in_flight[tenant] or 0) + 1
      call('ZADD', WEBHOOKS, whole(now + given.lease), id)
      call('HINCRBY', key_of(id), 'webhook_attempts', 1)
      claimed[#claimed + 1] = { id, call('HGETALL', key_of(id)) }
    end
  end
  return claimed
end

function transitions.settle_webhook()
  local job = load(given.id)
  if not job or tonumber(job.webhook_settled or 0) >= given.attempt or call('ZREM', WEBHOOKS, job.id) == 0 then return end
  call('HSET', job.key, 'webhook', given.outcome, 'webhook_settled', given.attempt)
  if given.retry then call('ZADD', WEBHOOKS, whole(now + given.retry), job.id) end
  count('webhook_attempts ' .. (given.retry and 'retried' or given.outcome))
end

-- Nothing depends on these two, so they are neither synced nor replicated. Tokens whose reply is lost are wasted.
function transitions.take_tokens()
  redis.set_repl(redis.REPL_NONE)
  even_if_full()
  local key, size = PREFIX .. 'rate:' .. given.tenant, math.max(1, given.rate)
  local last = call('HMGET', key, 'tokens', 'at')
  local tokens = last[1] and math.min(size, last[1] + math.max(0, now - last[2]) * given.rate / 1000) or size
  local taken = math.min(math.floor(tokens), given.wanted)
  call('HSET', key, 'tokens', tostring(tokens - taken), 'at', whole(now))
  call('PEXPIRE', key, whole(1000 * size / given.rate))
  return taken
end

function transitions.count()
  redis.set_repl(redis.REPL_NONE)
  even_if_full()
  local last = PREFIX .. 'counted:' .. given.counter
  if tonumber(call('GET', last) or 0) >= given.number then return end
  call('SET', last, given.number, 'EX', 3600)
  for name, amount in pairs(given.counts) do call('HINCRBYFLOAT', METRICS, name, amount) end
end

local reply = transitions[ARGV[1]]()
discard_unadopted()
return reply
