-- A job's record, with a piece of one of its lists as it is at the same moment. A full store would refuse MULTI.
-- ARGV is the record's key, the list's, the first position, and the most entries and bytes.
-- Gives the record, the list's length, the entries, and the size of the next one if that alone is too large.

local list, position, room = ARGV[2], tonumber(ARGV[3]), tonumber(ARGV[5])
local length = redis.call('LLEN', list)
local last, entries, step = math.min(length, position + tonumber(ARGV[4])), {}, 1
local function reply(next_size) return { redis.call('HGETALL', ARGV[1]), length, entries, #entries == 0 and next_size or 0 } end

while position < last do
  for _, entry in ipairs(redis.call('LRANGE', list, position, math.min(position + step, last) - 1)) do
    if #entry > room then return reply(#entry) end
    entries[#entries + 1], room, position = entry, room - #entry, position + 1
  end
  step = math.min(2 * step, 256)
end
return reply(0)
