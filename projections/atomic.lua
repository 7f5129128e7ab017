-- Runs a list of commands on one generation, in one step, if the generation is still sound.
--
-- ARGV: the generation's key prefix; the highest write count that the caller has seen; "read", "note" or "write";
-- the number of conditions; then each command as its length and its words. A condition is a command
-- whose last word is the reply that it must give. Replies with the write count and each command's reply.
local meta, seen, mode, conditions = ARGV[1] .. 'meta', tonumber(ARGV[2]), ARGV[3], tonumber(ARGV[4])

local server, count, broken, frozen = unpack(redis.call('HMGET', meta, 'server', 'count', 'broken', 'frozen'))
if not server or broken then
  return redis.error_reply('STALE the generation is gone')
end
-- A restarted server may have lost writes that somebody saw, and a lower count shows that it has.
if tonumber(count) < seen or server ~= string.match(redis.call('INFO', 'server'), 'run_id:(%x+)') then
  redis.call('HSET', meta, 'broken', 1)
  return redis.error_reply('STALE Redis was restarted or restored')
end
if frozen and mode ~= 'read' then
  return redis.error_reply('STALE a newer generation is being built')
end

local at = 5
for _ = 1, conditions do
  local last = at + tonumber(ARGV[at])
  if tostring(redis.call(unpack(ARGV, at + 1, last - 1)) or '') ~= ARGV[last] then
    return redis.error_reply('OVERTAKEN')
  end
  at = last + 1
end

if mode == 'write' then
  count = redis.call('HINCRBY', meta, 'count', 1)
end
local replies = {}
while at <= #ARGV do
  local last = at + tonumber(ARGV[at])
  for word = at + 2, last do
    if ARGV[word] == '\0count' then
      ARGV[word] = count
    end
  end
  replies[#replies + 1] = redis.call(unpack(ARGV, at + 1, last))
  at = last + 1
end
return {tonumber(count), replies}
