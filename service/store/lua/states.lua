-- The moves of a job from one state to the next.

local STATES = { 'queued', 'running', 'done', 'cancelled', 'failed' }
local PRIORITY_STEP = 1e15 -- above every sequence number

local function create(id, job)
  local fields = {}
  for name, value in pairs(job) do
    fields[#fields + 1] = name
    fields[#fields + 1] = value
  end
  job.id, job.key = id, key_of(id)
  call('HSET', job.key, unpack(fields))
end

local function move(job, state)
  if not job.batch then
    if job.state then call('ZREM', index_of(job.tenant, job.state), job.id) end
    call('ZADD', index_of(job.tenant, state), job.number, job.id)
  end
  call('HSET', job.key, 'state', state)
  job.state = state
end

local function enqueue(job)
  move(job, 'queued')
  call('ZADD', ready_of(job.tenant), whole(job.priority * PRIORITY_STEP + job.number), job.id)
  call('ZADD', TURNS, 'NX', next_number(), job.tenant)
end

local function withdraw(job)
  call('ZREM', LEASES, job.id)
  if call('ZREM', ready_of(job.tenant), job.id) == 1 then drop_ticket(call('RPOP', given.tickets.queue)) end
  if call('EXISTS', ready_of(job.tenant)) == 0 then call('ZREM', TURNS, job.tenant) end
end

local function start(job)
  move(job, 'running')
  if call('HSETNX', job.key, 'started', whole(now)) == 1 and not job.batch then observe('job_queued_seconds', job.created) end
end

local function expire_at(job, time)
  call('ZADD', EXPIRIES, time, job.tenant .. ':' .. job.id)
  condemn_blobs(job, time)
  for _, key in ipairs(keys_of(job)) do call('PEXPIREAT', key, time) end
  if job.webhook == 'pending' then call('ZADD', WEBHOOKS, whole(now), job.id) end
end

local function conclude(job, state)
  call('ZREM', LEASES, job.id)
  call('UNLINK', board_of(job))
  drop_checkpoint(job)
  move(job, state)
  if job.batch then
    local batch = load(job.batch)
    if call('HINCRBY', batch.key, 'ended_parts', 1) == tonumber(batch.parts) then
      conclude(batch, batch.cancel and 'cancelled' or 'done')
    end
    return
  end
  local expires = whole(now + job.retention)
  call('HSET', job.key, 'ended', whole(now), 'expires', expires)
  expire_at(job, expires)
  count('jobs_ended ' .. state)
  if job.started then observe('job_run_seconds', job.started) end
  announce(job.id, 'ended')
end

-- After an attempt that left no result. `counter` says which kind of mishap to count, if any.
local function retry(job, counter, limit, reason)
  call('ZREM', LEASES, job.id)
  if job.cancel then
    conclude(job, 'cancelled')
  elseif counter and call('HINCRBY', job.key, counter, 1) >= limit then
    call('HSET', job.key, 'error', reason)
    conclude(job, 'failed')
  else
    enqueue(job)
    count('jobs_requeued ' .. (counter == 'crashes' and 'crash' or counter and 'lost_worker' or 'handed_back'))
    announce(job.id, 'changed')
  end
end

-- All that is kept of a job outside its own keys.
local function forget(tenant, id)
  call('ZREM', index_of(tenant, 'all'), id)
  for _, state in ipairs(STATES) do call('ZREM', index_of(tenant, state), id) end
  call('ZREM', WEBHOOKS, id)
  call('ZREM', EXPIRIES, tenant .. ':' .. id)
  refund(tenant, id)
end

local function forget_expired()
  for _, entry in ipairs(due(EXPIRIES)) do forget(string.match(entry, '(.*):(.*)')) end
end
