-- The files of this folder, but for reads.lua, are one script. It holds every change to the store, each atomic and safe
-- to repeat. ARGV is the transition's name, its arguments as JSON, the values (small attachments, and then a ticket's
-- fields), and any trace events. docs/architecture.md lists the keys.

local PREFIX = 'farkas:'
local LEASES, TURNS, EXPIRIES, WORKERS = PREFIX .. 'leases', PREFIX .. 'turns', PREFIX .. 'expiries', PREFIX .. 'workers'
local METRICS, WEBHOOKS, GARBAGE = PREFIX .. 'metrics', PREFIX .. 'webhooks', PREFIX .. 'garbage'
local BUCKETS = { 0.005, 0.025, 0.1, 0.5, 2.5, 10, 60, 600, 3600 } -- seconds; metrics.py has the same
local PASS_LIMIT = 1000 -- jobs per kind of repair, so that a pass never holds the store for long

local call = redis.call
local given = cjson.decode(ARGV[2])
local FIRST_EVENT = 3 + given.values
local clock = call('TIME')
local now = clock[1] * 1000 + math.floor(clock[2] / 1000)
local transitions = {}

local function whole(number) return string.format('%.0f', number) end
local function key_of(id) return PREFIX .. 'job:' .. id end
local function ready_of(tenant) return PREFIX .. 'ready:' .. tenant end
local function index_of(tenant, state) return PREFIX .. 'index:' .. tenant .. ':' .. state end
local function board_of(job) return job.key .. ':board:' .. job.attempts end
local function next_number() return call('INCR', PREFIX .. 'sequence') end
local function announce(id, what) call('PUBLISH', PREFIX .. 'changes', id .. ' ' .. what) end
local function due(key) return call('ZRANGEBYSCORE', key, '-inf', whole(now), 'LIMIT', 0, PASS_LIMIT) end

-- A full store refuses a script's first write, if that could take memory, and none after it.
local function even_if_full() call('DEL', PREFIX .. 'nothing') end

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

-- A batch is never queued itself. Its parts are, each as a job that no list shows and that ends only its own share.
local function parts_of(job)
  local parts = {}
  for k = 1, tonumber(job.parts or 0) do parts[k] = load(job.id .. '.' .. k) end
  return parts
end

local function add_ticket(ticket)
  call('HSET', given.tickets.prefix .. ticket, unpack(ARGV, FIRST_EVENT - given.ticket_fields, FIRST_EVENT - 1))
  if call('RPUSH', given.tickets.queue, ticket) == 1 then call('SADD', given.tickets.queues, given.tickets.queue) end
end

local function drop_ticket(ticket)
  if ticket then call('DEL', given.tickets.prefix .. ticket) end
end
