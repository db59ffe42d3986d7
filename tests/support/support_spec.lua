local support = require "support"

describe("the specs' helpers", function()
  it("take numbers within their tolerance, and equal infinities", function()
    support.near({ 100, math.huge, -math.huge }, { 100.9, math.huge, -math.huge }, 0.01)
    support.within(0, -0.5, 0.5)
  end)

  it("fail numbers outside it, NaN, and anything near an infinity", function()
    for _, pair in ipairs {
      { 100, 101.1 },
      { math.huge, 1e308 },
      { math.huge, -math.huge },
      { 1, math.huge },
      { 1, 0 / 0 },
      { { 1, 2 }, { 1 } },
      { { 1, math.huge }, { 1, 5 } },
    } do
      assert.has_error(function() support.near(pair[1], pair[2], 0.01) end)
      assert.has_error(function() support.within(pair[1], pair[2], 1) end)
    end
  end)

  it("take only the product's own messages for a refusal", function()
    support.refuses(function() error("the cause") end, "cause")
    assert.has_error(function()
      support.refuses(function() end)
    end)
    assert.has_error(function()
      support.refuses(function() error("the cause") end, "other")
    end)
    assert.has_error(function()
      support.refuses(function() return {} + 1 end)
    end)
  end)
end)
