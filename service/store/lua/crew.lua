-- Help with a running job. Nothing depends on it, so none of it is synced or replicated.

local INVITATIONS, YIELDING, CROWDED = PREFIX .. 'invitations', PREFIX .. 'yielding', PREFIX .. 'crowded'
-- In milliseconds: how long a silent member keeps its place in a crew, how long a helper is given to take a queued
-- job, and how long no one is seated after that.
local SEAT_LEASE, YIELD_TIME, CROWDED_TIME = 3000, 300, 1000

-- The job, if it is still in the attempt that the caller works on. This is the fence.
local function in_attempt()
  local job = load(given.id)
  return job and tonumber(job.attempts) == given.attempt and job.claim == given.claim and job or nil
end

-- A board holds the number of seats, until when each is taken, and each member's last note on each topic.
local function free_seat(board)
  for seat = 1, tonumber(call('HGET', board, 'seats') or 0) do
    if tonumber(call('HGET', board, 'taken:' .. seat) or 0) < now then return seat end
  end
end

-- At the job that has the fewest helpers. Gives the job and the seat.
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
  return chosen, lowest
end

-- One helper leaves for each ticket that no idle worker has taken.
local function must_yield()
  local waiting = call('EXISTS', TURNS) == 1 and call('LLEN', given.tickets.queue) or 0
  if tonumber(call('GET', YIELDING) or 0) >= waiting then return false end
  if call('INCR', YIELDING) == 1 then call('PEXPIRE', YIELDING, YIELD_TIME) end
  call('SET', CROWDED, 1, 'PX', CROWDED_TIME)
  return true
end

-- Whether it has added a ticket, to wake an idle worker.
local function invite(job)
  call('ZREMRANGEBYSCORE', INVITATIONS, '-inf', whole(now))
  call('ZADD', INVITATIONS, whole(now + SEAT_LEASE), job.id)
  call('PEXPIRE', INVITATIONS, SEAT_LEASE)
  if call('LLEN', given.tickets.queue) > 0 or call('EXISTS', CROWDED) == 1 then return false end
  add_ticket(given.ticket)
  return true
end

-- An idle worker has taken the ticket by now. With none, it would pass for a queued job.
function transitions.uninvite()
  redis.set_repl(redis.REPL_NONE)
  if call('LREM', given.tickets.queue, 1, given.invitation) == 1 then drop_ticket(given.invitation) end
end

-- Leaves a member's notes. Gives the count of all notes, any ticket added, and the others' notes since `seen`; or nil to
-- a member who must go. The lead has seat 0.
function transitions.confer()
  local job = in_attempt()
  if not job or job.state ~= 'running' then return nil end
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
  if is_going then return nil end
  local reply = { tonumber(call('HGET', board, 'notes') or 0), '' }
  if given.seat == 0 then
    call('HSET', board, 'seats', given.seats)
    if free_seat(board) and invite(job) then reply[2] = given.ticket end
  end
  for _, field in ipairs(reply[1] ~= given.seen and call('HKEYS', board) or {}) do
    local note = string.match(field, '^of:(.*)')
    if note and string.sub(note, 1, #own) ~= own and tonumber(call('HGET', board, field)) > given.seen then
      reply[#reply + 1] = call('HGET', board, note)
    end
  end
  return reply
end
