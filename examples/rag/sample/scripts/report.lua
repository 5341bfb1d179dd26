local json = require("json")

--[[ Adds up the orders
     that were paid. ]]
local function total(orders)
  local sum = 0
  for _, order in ipairs(orders) do
    if order.paid then sum = sum + order.amount end
  end
  return sum
end

io.write(total(json.decode(io.read("a"))))
