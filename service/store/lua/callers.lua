-- What a tenant does with its jobs.

local function owned()
  local job = load(given.id)
  return job and job.tenant == given.tenant and job or nil
end

local function is_over_quota(tenant)
  local bytes = RECORD_BYTES + (call('HGET', sizes_of(tenant), 'total') or 0)
  for _, each in ipairs(given.attachments) do bytes = bytes + each.size end
  return bytes > given.max_bytes
end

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
  if given.max_bytes and is_over_quota(job.tenant) then return decline('quota') end
  if not staged_whole() then return decline('incomplete') end
  job.number, job.created, job.attempts = whole(next_number()), whole(now), 0
  create(given.id, job)
  charge(job.tenant, job.id, RECORD_BYTES + adopt_attachments())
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
  even_if_full()
  local job = owned()
  if job then cancel(job) end
end

function transitions.delete()
  local job = owned()
  if not job then return end
  withdraw(job)
  for _, part in ipairs(parts_of(job)) do withdraw(part) end
  forget(job.tenant, job.id)
  condemn_blobs(job, whole(now))
  call('UNLINK', board_of(job), job.key .. ':checkpoint')
  for _, key in ipairs(keys_of(job)) do call('UNLINK', key) end
  announce(job.id, 'ended')
end

function transitions.usage()
  forget_expired()
  return { stored_bytes(given.tenant) or false, call('ZCARD', index_of(given.tenant, 'all')) }
end

-- From a backup. The records say their states, of which none is `running` but a batch's. Reconciling adds the tickets.
function transitions.restore()
  if call('EXISTS', key_of(given.id)) == 1 then return 'known' end
  if not staged_whole() then return 'incomplete' end
  for _, each in ipairs(given.traces) do
    if call('LLEN', each.staged) ~= each.chunks then return 'incomplete' end
  end
  local job = given.record
  job.number = whole(next_number())
  create(given.id, job)
  for k, part in ipairs(given.parts) do
    part.number = job.number
    create(job.id .. '.' .. k, part)
    if part.state == 'queued' then enqueue(part) end
  end
  adopt_attachments()
  for _, each in ipairs(given.traces) do
    call('RENAME', each.staged, home_of(each) .. ':trace')
    call('PERSIST', home_of(each) .. ':trace')
  end
  if job.idempotency then call('SET', job.idempotency, job.id) end
  call('ZADD', index_of(job.tenant, 'all'), job.number, job.id)
  charge(job.tenant, job.id, RECORD_BYTES + measure(load(job.id)))
  if job.state == 'queued' and not job.parts then enqueue(job) else move(job, job.state) end
  if job.cancel then cancel(load(job.id)) end
  if job.expires then expire_at(job, job.expires) end
  return 'restored'
end
