-- Runs a list of commands on one generation, in one step, if the generation is still sound.
--
-- ARGV: the generation's key prefix; the caller's name; the count and the author of the last write that it has seen;
-- "read", "note" or "write"; the number of conditions; then each command as its length and its words. A condition is
-- a command whose last word is the reply that it must give. Replies with the count and the author of the last write,
-- and each command's reply.
local meta, caller, seen, seen_author = ARGV[1] .. 'meta', ARGV[2], tonumber(ARGV[3]), ARGV[4]
local mode, conditions = ARGV[5], tonumber(ARGV[6])

-- A replica may lag, or be cut off. The error makes the client connect anew, to the primary.
if string.find(redis.call('INFO', 'replication'), 'role:slave', 1, true) then
  return redis.error_reply('READONLY this server is a replica')
end

local server, evicted, count, author, broken, frozen, authors_last =
  unpack(redis.call('HMGET', meta, 'server', 'evicted', 'count', 'author', 'broken', 'frozen', 'by:' .. seen_author))
if not server or broken then
  return redis.error_reply('STALE the generation is gone')
end
-- A restarted server may have lost writes that somebody saw. A restored one shows it by the author's own count,
-- which stays too low even after others, who saw nothing of the lost writes, have raised the total again.
if tonumber(authors_last or 0) < seen or server ~= string.match(redis.call('INFO', 'server'), 'run_id:(%x+)') then
  redis.call('HSET', meta, 'broken', 1)
  return redis.error_reply('STALE Redis was restarted or restored')
end
-- An evicted key would read as an empty one. Redis does not say which it took, only how many.
if evicted and evicted ~= (string.match(redis.call('INFO', 'stats'), '\nevicted_keys:(%d+)') or '0') then
  redis.pcall('HSET', meta, 'broken', 1)
  return redis.error_reply('STALE Redis has evicted keys')
end
if frozen and mode ~= 'read' then
  return redis.error_reply('STALE a newer generation is being built')
end

local at = 7
for _ = 1, conditions do
  local last = at + tonumber(ARGV[at])
  if tostring(redis.call(unpack(ARGV, at + 1, last - 1)) or '') ~= ARGV[last] then
    return redis.error_reply('OVERTAKEN')
  end
  at = last + 1
end

if mode == 'write' then
  count, author = redis.call('HINCRBY', meta, 'count', 1), caller
  redis.call('HSET', meta, 'author', author, 'by:' .. author, count)
end

-- Commands of our own, for the work that a burst does on thousands of books: each takes two words for a book, where
-- plain commands would take nine, and the words cost more than the work.
local prefix, own = ARGV[1], {}

-- A book's name and new lines, for each book.
function own.FILE(first, last)
  for word = first, last, 2 do
    redis.call('APPEND', prefix .. 'book:' .. ARGV[word], ARGV[word + 1])
    redis.call('ZADD', prefix .. 'changed-books', count, ARGV[word])
  end
  return 0
end

-- A book's name and how many of its recent bytes the caller has, or "" for no copy at all. Replies for each with the
-- packed part, or only its length, and the rest of the recent part.
function own.LOAD(first, last)
  local parts = {}
  for word = first, last, 2 do
    local name, known = ARGV[word], ARGV[word + 1]
    parts[#parts + 1] = redis.call(known == '' and 'GET' or 'STRLEN', prefix .. 'packed:' .. name)
    parts[#parts + 1] = redis.call('GETRANGE', prefix .. 'book:' .. name, known == '' and 0 or known, -1)
  end
  return parts
end

-- A list of changes and a count. Replies with the units that read anything which has changed since, once each.
function own.READERS(first)
  local units, seen = {}, {}
  for _, name in ipairs(redis.call('ZRANGEBYSCORE', ARGV[first], '(' .. ARGV[first + 1], '+inf')) do
    for _, unit in ipairs(redis.call('SMEMBERS', prefix .. 'readers:' .. name)) do
      if not seen[unit] then
        seen[unit], units[#units + 1] = true, unit
      end
    end
  end
  return units
end

local replies = {}
while at <= #ARGV do
  local last = at + tonumber(ARGV[at])
  if own[ARGV[at + 1]] then
    replies[#replies + 1] = own[ARGV[at + 1]](at + 2, last)
  else
    for word = at + 2, last do
      if ARGV[word] == '\0count' then
        ARGV[word] = count
      end
    end
    replies[#replies + 1] = redis.call(unpack(ARGV, at + 1, last))
  end
  at = last + 1
end
return {tonumber(count), author or '', replies}
