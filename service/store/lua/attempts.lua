-- What a worker does with a job.

local AWAKE = PREFIX .. 'awake'

-- The job, if this attempt still holds it. One whose lease ran out takes it back, unless another has begun.
local function held()
  local job = in_attempt()
  if job and job.state == 'queued' and job.lapsed == job.attempts then
    withdraw(job)
    move(job, 'running')
    call('HDEL', job.key, 'lapsed')
    call('ZADD', LEASES, whole(now + given.lease), job.id)
  end
  return job and job.state == 'running' and job or nil
end

local function with_problem(job, seat)
  if not job then return nil end
  local problem = job.key .. ':problem'
  local small = call('LLEN', problem) == 1 and call('LINDEX', problem, 0)
  return { job.id, call('HGETALL', job.key), call('LLEN', job.key .. ':trace'), small, seat }
end

local function claimed_with(ticket)
  for _, id in ipairs(call('ZRANGE', LEASES, 0, -1)) do
    if call('HGET', key_of(id), 'claim') == ticket then return load(id) end
  end
end

-- Tenants take turns; within a tenant, priority and then age decide. With nothing queued, the worker may help.
function transitions.claim()
  local may_be_spent = call('LREM', given.tickets.taken, 1, given.ticket) == 0
  local job = may_be_spent and claimed_with(given.ticket)
  if job then return with_problem(job, 0) end
  drop_ticket(given.ticket)
  local tenant = call('ZPOPMIN', TURNS)[1]
  if not tenant then return with_problem(take_seat()) end
  local id = call('ZPOPMIN', ready_of(tenant))[1]
  if call('EXISTS', ready_of(tenant)) == 1 then call('ZADD', TURNS, next_number(), tenant) end
  job = id and load(id)
  if not job then return nil end
  start(job)
  call('ZADD', LEASES, whole(now + given.lease), id)
  local attempt = job.attempts + 1
  call('HSET', job.key, 'attempts', attempt, 'claim', given.ticket, 'writes', 0, 'events', 0)
  if job.batch then
    local batch = load(job.batch)
    start(batch)
    call('HSET', batch.key, 'attempts', math.max(attempt, batch.attempts))
  end
  if attempt > 1 and not job.batch then call('RPUSH', job.key .. ':trace', '{"kind":"attempt","attempt":' .. attempt .. '}') end
  announce(id, 'changed')
  return with_problem(job, 0)
end

function transitions.renew()
  even_if_full()
  local job = held()
  if job then call('ZADD', LEASES, whole(now + given.lease), job.id) end
end

-- Those of the given events that the job lacks. Gives their bytes.
local function append_events(job)
  local first, bytes = FIRST_EVENT + math.max(0, job.events - given.events_before), 0
  for i = first, #ARGV, 1000 do call('RPUSH', job.key .. ':trace', unpack(ARGV, i, math.min(i + 999, #ARGV))) end
  for i = first, #ARGV do bytes = bytes + #ARGV[i] end
  return bytes
end

-- Stores what the attempt has to show. With a `state`, the job ends. An attempt numbers its writes and its events, so a
-- write that comes twice, or late, changes nothing.
function transitions.record()
  local job = held()
  if not job then return 'lost' end
  if given.write <= tonumber(job.writes) then return 'held' end
  if not staged_whole() then return 'incomplete' end
  -- The store has lost some answers, and later ones would take their places.
  if job.batch and tonumber(job.events) < given.events_before then
    retry(job)
    return 'lost'
  end
  -- Else a full store would stop every worker, and nothing would ever expire.
  if given.state then even_if_full() end
  call('HSET', job.key, 'writes', given.write, 'events', given.events_before + #ARGV - FIRST_EVENT + 1)
  for name, value in pairs(given.fields) do call('HSET', job.key, name, value) end
  grow(job, adopt_attachments(job) + append_events(job))
  if given.state then conclude(job, given.state) else announce(job.id, 'changed') end
  return 'held'
end

function transitions.release()
  local job = held()
  if job then retry(job, given.reason and 'crashes', given.limit, given.reason) end
  if job and job.state == 'queued' then add_ticket(given.ticket) end
end

function transitions.add_tickets()
  even_if_full()
  for k = 1, given.count do add_ticket(given.ticket .. '-' .. k) end
end

-- If no one has reconciled for a while, the store was away, and no worker could renew. So each gets a new lease.
local function forgive_outage()
  redis.set_repl(redis.REPL_NONE)
  local was_awake = call('SET', AWAKE, 1, 'PX', whole(given.lease / 2), 'GET')
  redis.set_repl(redis.REPL_ALL)
  for _, id in ipairs(was_awake and {} or call('ZRANGE', LEASES, 0, -1)) do
    call('ZADD', LEASES, 'GT', whole(now + given.lease), id)
  end
end

-- Requeues what lost its lease, forgets what expired, and returns how many tickets are missing.
function transitions.reconcile()
  even_if_full()
  forgive_outage()
  for _, id in ipairs(due(LEASES)) do
    local job = load(id)
    if job then
      call('HSET', job.key, 'lapsed', job.attempts)
      retry(job, 'lapses', given.limit, given.reason)
    else
      call('ZREM', LEASES, id)
    end
  end
  forget_expired()
  call('ZREMRANGEBYSCORE', WORKERS, '-inf', whole(now))
  -- A ticket that was taken but not yet used may be a dead worker's. Counting it as lost costs a spare one at most.
  for _, ticket in ipairs(call('LRANGE', given.tickets.taken, 0, -1)) do drop_ticket(ticket) end
  call('DEL', given.tickets.taken)
  local missing = -call('LLEN', given.tickets.queue)
  for _, tenant in ipairs(call('ZRANGE', TURNS, 0, -1)) do missing = missing + call('ZCARD', ready_of(tenant)) end
  for _ = 1, math.min(-missing, PASS_LIMIT) do drop_ticket(call('RPOP', given.tickets.queue)) end
  return math.min(missing, PASS_LIMIT)
end

function transitions.presence()
  even_if_full()
  call('SADD', given.tickets.queues, given.tickets.queue)
  if given.lease then call('ZADD', WORKERS, whole(now + given.lease), given.name) else call('ZREM', WORKERS, given.name) end
end
