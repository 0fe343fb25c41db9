-- Every change to a job, each atomic and safe to repeat. ARGV is the transition's name, its arguments as JSON, the
-- blobs (small attachments, and then a ticket's fields), and any trace events. docs/architecture.md lists the keys.

local PREFIX = 'farkas:'
local LEASES, TURNS, EXPIRIES, WORKERS = PREFIX .. 'leases', PREFIX .. 'turns', PREFIX .. 'expiries', PREFIX .. 'workers'
local METRICS, WEBHOOKS = PREFIX .. 'metrics', PREFIX .. 'webhooks'
local INVITATIONS, YIELDING, CROWDED = PREFIX .. 'invitations', PREFIX .. 'yielding', PREFIX .. 'crowded'
local BUCKETS = { 0.005, 0.025, 0.1, 0.5, 2.5, 10, 60, 600, 3600 } -- seconds; metrics.py has the same
local SUFFIXES = { '', ':problem', ':result', ':trace', ':proof' }
local STATES = { 'queued', 'running', 'done', 'cancelled', 'failed' }
local PRIORITY_STEP = 1e15 -- above every sequence number
local PASS_LIMIT = 1000 -- jobs per kind of repair, so that a pass never holds the store for long
-- In milliseconds: how long a silent member keeps its place in a crew, how long a helper is given to take a queued
-- job, and how long no one is seated after that.
local SEAT_LEASE, YIELD_TIME, CROWDED_TIME = 3000, 300, 1000

local call = redis.call
local given = cjson.decode(ARGV[2])
local FIRST_EVENT = 3 + given.blobs
local clock = call('TIME')
local now = clock[1] * 1000 + math.floor(clock[2] / 1000)

local function whole(number) return string.format('%.0f', number) end
local function key_of(id) return PREFIX .. 'job:' .. id end
local function ready_of(tenant) return PREFIX .. 'ready:' .. tenant end
local function index_of(tenant, state) return PREFIX .. 'index:' .. tenant .. ':' .. state end
local function board_of(job) return job.key .. ':board:' .. job.attempts end
local function next_number() return call('INCR', PREFIX .. 'sequence') end
local function announce(id, what) call('PUBLISH', PREFIX .. 'changes', id .. ' ' .. what) end

local function count(name) call('HINCRBY', METRICS, name, 1) end

local function observe(name, since)
  local seconds, bucket = math.max(0, now - since) / 1000, 0
  while bucket < #BUCKETS and seconds > BUCKETS[bucket + 1] do bucket = bucket + 1 end
  count(name .. ' ' .. bucket)
  call('HINCRBYFLOAT', METRICS, name .. ' sum', string.format('%.3f', seconds))
end

local function load(id)
  local flat = call('HGETALL', key_of(id))
  if #flat == 0 then return nil end
  local job = { id = id, key = key_of(id) }
  for i = 1, #flat, 2 do job[flat[i]] = flat[i + 1] end
  return job
end

-- The job, if it is the caller's.
local function owned()
  local job = load(given.id)
  return job and job.tenant == given.tenant and job or nil
end

-- The job, if this attempt still holds it. This is the fence.
local function held()
  local job = load(given.id)
  return job and job.state == 'running' and tonumber(job.attempts) == given.attempt and job or nil
end

-- A batch is never queued itself. Its parts are, each as a job that no list shows and that ends only its own share.
local function parts_of(job)
  local parts = {}
  for k = 1, tonumber(job.parts or 0) do parts[k] = load(job.id .. '.' .. k) end
  return parts
end

local function keys_of(job)
  local keys = { job.idempotency }
  for k = 0, tonumber(job.parts or 0) do
    local key = k == 0 and job.key or job.key .. '.' .. k
    for _, suffix in ipairs(SUFFIXES) do keys[#keys + 1] = key .. suffix end
  end
  return keys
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

local function add_ticket(ticket)
  call('HSET', given.tickets.prefix .. ticket, unpack(ARGV, FIRST_EVENT - given.ticket_fields, FIRST_EVENT - 1))
  call('RPUSH', given.tickets.queue, ticket)
end

local function drop_ticket(ticket)
  if ticket then call('DEL', given.tickets.prefix .. ticket) end
end

local function withdraw(job)
  call('ZREM', LEASES, job.id)
  if call('ZREM', ready_of(job.tenant), job.id) == 1 then drop_ticket(call('RPOP', given.tickets.queue)) end
  if call('EXISTS', ready_of(job.tenant)) == 0 then call('ZREM', TURNS, job.tenant) end
end

local function conclude(job, state)
  call('ZREM', LEASES, job.id)
  call('UNLINK', board_of(job))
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
  call('ZADD', EXPIRIES, expires, job.tenant .. ':' .. job.id)
  for _, key in ipairs(keys_of(job)) do call('PEXPIREAT', key, expires) end
  if job.webhook then call('ZADD', WEBHOOKS, whole(now), job.id) end
  count('jobs_ended ' .. state)
  if job.started then observe('job_run_seconds', job.started) end
  announce(job.id, 'ended')
end

local function start(job)
  move(job, 'running')
  if call('HSETNX', job.key, 'started', whole(now)) == 1 and not job.batch then observe('job_queued_seconds', job.created) end
end

local function create(id, job)
  local fields = {}
  for name, value in pairs(job) do
    fields[#fields + 1] = name
    fields[#fields + 1] = value
  end
  job.id, job.key = id, key_of(id)
  call('HSET', job.key, unpack(fields))
end

-- Large attachments arrive in staging lists before the transition. Whatever happens, none stays behind.
local function staged_whole()
  for _, staged in pairs(given.staged) do
    if call('LLEN', staged.key) ~= staged.chunks then return false end
  end
  return true
end

local function adopt_attachments(job)
  for suffix, blob in pairs(given.inline) do
    call('UNLINK', job.key .. suffix)
    call('RPUSH', job.key .. suffix, ARGV[2 + blob])
  end
  for suffix, staged in pairs(given.staged) do
    call('RENAME', staged.key, job.key .. suffix)
    call('PERSIST', job.key .. suffix)
  end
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

local function with_problem(job, seat)
  local problem = job.key .. ':problem'
  return { job.id, call('HGETALL', job.key), call('LLEN', job.key .. ':trace'), call('LLEN', problem), call('LINDEX', problem, 0), seat }
end

-- A board holds the number of seats, until when each is taken, and each member's last note on each topic.
local function free_seat(board)
  for seat = 1, tonumber(call('HGET', board, 'seats') or 0) do
    if tonumber(call('HGET', board, 'taken:' .. seat) or 0) < now then return seat end
  end
end

-- At the job that has the fewest helpers.
local function take_seat()
  if call('EXISTS', CROWDED) == 1 then return nil end
  local chosen, lowest
  for _, id in ipairs(call('ZRANGEBYSCORE', INVITATIONS, whole(now), '+inf', 'LIMIT', 0, PASS_LIMIT)) do
    local job = load(id)
    local seat = job and job.state == 'running' and not job.cancel and free_seat(board_of(job))
    if seat and (not lowest or seat < lowest) then chosen, lowest = job, seat end
  end
  if not chosen then return nil end
  redis.set_repl(redis.REPL_NONE)
  call('HSET', board_of(chosen), 'taken:' .. lowest, whole(now + SEAT_LEASE))
  return with_problem(chosen, lowest)
end

local transitions = {}

function transitions.submit()
  local function decline(outcome, id)
    return { outcome, id and call('HGETALL', key_of(id)) or {}, id }
  end
  if call('EXISTS', key_of(given.id)) == 1 then return decline('known', given.id) end
  local job = given.record
  local earlier = job.idempotency and call('GET', job.idempotency)
  if earlier then
    return decline(call('HGET', key_of(earlier), 'fingerprint') == job.fingerprint and 'known' or 'conflict', earlier)
  end
  if call('ZCARD', ready_of(job.tenant)) >= given.max_queued then return decline('backlog') end
  if not staged_whole() then return decline('incomplete') end
  job.number, job.created, job.attempts = whole(next_number()), whole(now), 0
  create(given.id, job)
  adopt_attachments(job)
  if job.idempotency then call('SET', job.idempotency, job.id) end
  call('ZADD', index_of(job.tenant, 'all'), job.number, job.id)
  for k, part in ipairs(given.parts) do
    part.batch, part.number, part.attempts = job.id, job.number, 0
    create(job.id .. '.' .. k, part)
    enqueue(part)
    add_ticket(given.ticket .. '-' .. k)
  end
  if job.parts then
    move(job, 'queued')
  else
    enqueue(job)
    add_ticket(given.ticket)
  end
  count('jobs_accepted')
  return { 'accepted', call('HGETALL', job.key), job.id }
end

-- Tenants take turns; within a tenant, priority and then age decide. With nothing queued, the worker may help.
function transitions.claim()
  call('LREM', given.tickets.taken, 1, given.ticket)
  drop_ticket(given.ticket)
  local tenant = call('ZPOPMIN', TURNS)[1]
  if not tenant then return take_seat() end
  local id = call('ZPOPMIN', ready_of(tenant))[1]
  if call('EXISTS', ready_of(tenant)) == 1 then call('ZADD', TURNS, next_number(), tenant) end
  local job = id and load(id)
  if not job then return nil end
  start(job)
  call('ZADD', LEASES, whole(now + given.lease), id)
  local attempt = call('HINCRBY', job.key, 'attempts', 1)
  if job.batch then
    local batch = load(job.batch)
    start(batch)
    call('HSET', batch.key, 'attempts', math.max(attempt, batch.attempts))
  end
  if attempt > 1 and not job.batch then call('RPUSH', job.key .. ':trace', '{"kind":"attempt","attempt":' .. attempt .. '}') end
  announce(id, 'changed')
  return with_problem(job, 0)
end

-- Renews the lease and stores what the attempt has to show. With a `state`, the job ends.
function transitions.record()
  local job = held()
  if not job then return 'lost' end
  if not staged_whole() then return 'incomplete' end
  adopt_attachments(job)
  for name, value in pairs(given.fields) do call('HSET', job.key, name, value) end
  if call('LLEN', job.key .. ':trace') == given.events_before then
    for i = FIRST_EVENT, #ARGV, 1000 do call('RPUSH', job.key .. ':trace', unpack(ARGV, i, math.min(i + 999, #ARGV))) end
  end
  if given.state then
    conclude(job, given.state)
  else
    call('ZADD', LEASES, whole(now + given.lease), job.id)
    if #ARGV >= FIRST_EVENT or next(given.fields) then announce(job.id, 'changed') end
  end
  return 'held'
end

function transitions.release()
  local job = held()
  if job then retry(job, given.reason and 'crashes', given.limit, given.reason) end
  if job and job.state == 'queued' then add_ticket(given.ticket) end
end

function transitions.add_tickets()
  for k = 1, given.count do add_ticket(given.ticket .. '-' .. k) end
end

local function cancel(job)
  if job.state == 'queued' and not job.parts then
    withdraw(job)
    conclude(job, 'cancelled')
  elseif job.state == 'queued' or job.state == 'running' then
    call('HSET', job.key, 'cancel', 1)
    for _, part in ipairs(parts_of(job)) do cancel(part) end
  end
end

function transitions.cancel()
  local job = owned()
  if job then cancel(job) end
end

function transitions.delete()
  local job = owned()
  if not job then return 0 end
  withdraw(job)
  for _, part in ipairs(parts_of(job)) do withdraw(part) end
  call('ZREM', index_of(job.tenant, job.state), job.id)
  call('ZREM', index_of(job.tenant, 'all'), job.id)
  call('ZREM', EXPIRIES, job.tenant .. ':' .. job.id)
  call('ZREM', WEBHOOKS, job.id)
  call('UNLINK', board_of(job))
  for _, key in ipairs(keys_of(job)) do call('UNLINK', key) end
  announce(job.id, 'ended')
  return 1
end

-- Requeues what lost its lease, forgets what expired, and returns how many tickets are missing.
function transitions.reconcile()
  for _, id in ipairs(call('ZRANGEBYSCORE', LEASES, '-inf', whole(now), 'LIMIT', 0, PASS_LIMIT)) do
    local job = load(id)
    if job then retry(job, 'lapses', given.limit, given.reason) else call('ZREM', LEASES, id) end
  end
  for _, entry in ipairs(call('ZRANGEBYSCORE', EXPIRIES, '-inf', whole(now), 'LIMIT', 0, PASS_LIMIT)) do
    local tenant, id = string.match(entry, '(.*):(.*)')
    call('ZREM', index_of(tenant, 'all'), id)
    for _, state in ipairs(STATES) do call('ZREM', index_of(tenant, state), id) end
    call('ZREM', WEBHOOKS, id)
    call('ZREM', EXPIRIES, entry)
  end
  call('ZREMRANGEBYSCORE', WORKERS, '-inf', whole(now))
  -- A ticket that was taken but not yet used may be a dead worker's. Counting it as lost costs a spare one at most.
  for _, ticket in ipairs(call('LRANGE', given.tickets.taken, 0, -1)) do drop_ticket(ticket) end
  call('DEL', given.tickets.taken)
  local ready = 0
  for _, tenant in ipairs(call('ZRANGE', TURNS, 0, -1)) do ready = ready + call('ZCARD', ready_of(tenant)) end
  return math.min(ready - call('LLEN', given.tickets.queue), PASS_LIMIT)
end

function transitions.presence()
  if given.lease then call('ZADD', WORKERS, whole(now + given.lease), given.name) else call('ZREM', WORKERS, given.name) end
end

function transitions.claim_webhooks()
  local claimed = {}
  for _, id in ipairs(call('ZRANGEBYSCORE', WEBHOOKS, '-inf', whole(now), 'LIMIT', 0, given.most)) do
    call('ZREM', WEBHOOKS, id)
    if call('EXISTS', key_of(id)) == 1 then
      call('ZADD', WEBHOOKS, whole(now + given.lease), id)
      call('HINCRBY', key_of(id), 'webhook_attempts', 1)
      claimed[#claimed + 1] = { id, call('HGETALL', key_of(id)) }
    end
  end
  return claimed
end

function transitions.settle_webhook()
  if call('ZREM', WEBHOOKS, given.id) == 0 or call('EXISTS', key_of(given.id)) == 0 then return end
  call('HSET', key_of(given.id), 'webhook', given.outcome)
  if given.retry then call('ZADD', WEBHOOKS, whole(now + given.retry), given.id) end
  count('webhook_attempts ' .. (given.retry and 'retried' or given.outcome))
end

-- Those below are not safe to repeat, and nothing depends on them: they are neither synced nor replicated.

-- One helper leaves for each ticket that no idle worker has taken.
local function must_yield()
  local waiting = call('EXISTS', TURNS) == 1 and call('LLEN', given.tickets.queue) or 0
  if tonumber(call('GET', YIELDING) or 0) >= waiting then return false end
  if call('INCR', YIELDING) == 1 then call('PEXPIRE', YIELDING, YIELD_TIME) end
  call('SET', CROWDED, 1, 'PX', CROWDED_TIME)
  return true
end

-- Leaves a member's notes, and gives the others' since `seen`. The lead has seat 0. Returns nil to a member who must go.
function transitions.confer()
  local job = held()
  if not job then return nil end
  redis.set_repl(redis.REPL_NONE)
  local board, own = board_of(job), 'note:' .. given.seat .. ':'
  for k, topic in ipairs(given.topics) do
    call('HSET', board, own .. topic, ARGV[FIRST_EVENT + k - 1], 'of:' .. own .. topic, call('HINCRBY', board, 'notes', 1))
  end
  local is_going = given.seat > 0 and (job.cancel or must_yield())
  -- A seat whose work is done, or whose solver has crashed, is not taken again.
  local until_when = given.is_done and 2 ^ 53 or is_going and 0 or now + SEAT_LEASE
  call('HSET', board, 'taken:' .. given.seat, whole(until_when))
  call('PEXPIRE', board, 2 * SEAT_LEASE)
  if given.seat == 0 then
    call('HSET', board, 'seats', given.seats)
    if free_seat(board) then
      call('ZREMRANGEBYSCORE', INVITATIONS, '-inf', whole(now))
      call('ZADD', INVITATIONS, whole(now + SEAT_LEASE), job.id)
      call('PEXPIRE', INVITATIONS, SEAT_LEASE)
      if call('LLEN', given.tickets.queue) == 0 and call('EXISTS', CROWDED) == 0 then
        redis.set_repl(redis.REPL_ALL)
        add_ticket(given.ticket)
      end
    end
  end
  if is_going then return nil end
  local reply = { tonumber(call('HGET', board, 'notes') or 0) }
  for _, field in ipairs(reply[1] ~= given.seen and call('HKEYS', board) or {}) do
    local note = string.match(field, '^of:(.*)')
    if note and string.sub(note, 1, #own) ~= own and tonumber(call('HGET', board, field)) > given.seen then
      reply[#reply + 1] = call('HGET', board, note)
    end
  end
  return reply
end

function transitions.take_tokens()
  redis.set_repl(redis.REPL_NONE)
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
  for name, amount in pairs(given.counts) do call('HINCRBYFLOAT', METRICS, name, amount) end
end

local reply = transitions[ARGV[1]]()
for _, staged in pairs(given.staged) do call('UNLINK', staged.key) end
return reply
