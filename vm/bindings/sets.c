// Sets of lives, and their grids.
#include "bindings/sets.h"

#include "bindings/distribution.h"
#include "bindings/values.h"
#include "host.h"
#include "rig/grid.h"

static const char SETS_TYPE[] = "lifetest sets";

const lt_sets *vm_check_sets(lua_State *L, int index) { return luaL_checkudata(L, index, SETS_TYPE); }

void vm_check_prices(lua_State *L, int index, const lt_sets *sets, lt_prices *prices) {
  luaL_argcheck(L, vm_read_numbers(L, index, prices->log_price, sets->grid) == sets->grid, index, "too few prices");
  lt_settle_prices(sets, prices);
}

// { handle, side, nearest, prior, share }, where `nearest` counts from 1.
static lt_member check_member(lua_State *L, int list, size_t index) {
  lua_rawgeti(L, list, (lua_Integer)index + 1);
  lua_getfield(L, -1, "handle");
  lt_member member = {*vm_check_life(L, -1), vm_size_field(L, -2, "side") > 0,
                      lt_max_size(1, vm_size_field(L, -2, "nearest")) - 1, vm_number_field(L, -2, "prior", 0),
                      vm_number_field(L, -2, "share", 0)};
  lua_pop(L, 2);
  return member;
}

// sets(members): in the order of lt_sets, with a prior for those of the grid. The caller keeps their lives alive.
static int new_sets(lua_State *L) {
  size_t count = lua_rawlen(L, 1);
  lt_sets *sets = vm_new_object(L, sizeof(lt_sets) + count * sizeof(lt_member), SETS_TYPE, NULL);
  *sets = (lt_sets){.count = count, .members = (lt_member *)(sets + 1)};
  for (size_t i = 0; i < count; i++) {
    lt_member member = sets->members[i] = check_member(L, 1, i);
    sets->grid_h0 += member.prior > 0 && member.side == 0;
    sets->grid += member.prior > 0;
    sets->checked_h0 += member.prior > 0 || member.side == 0;
    luaL_argcheck(L, member.nearest < sets->grid, 1, "no such grid life");
  }
  luaL_argcheck(L, sets->grid_h0 > 0 && sets->grid > sets->grid_h0 && sets->grid <= LT_MAX_GRID, 1, "no grid");
  return 1;
}

// separation(life, life)
static int separation(lua_State *L) {
  lua_pushnumber(L, lt_separation(vm_check_life(L, 1), vm_check_life(L, 2)));
  return 1;
}

// choose_grid({ { handle, side, share, is_corner }... }): the members, each { candidate, nearest, prior, share }
static int choose_grid(lua_State *L) {
  size_t count = lua_rawlen(L, 1);
  lt_context *context = vm_push_context(L);
  lt_candidate *candidates = lt_alloc(context, count, sizeof(lt_candidate));
  lt_sets sizes;
  if (!candidates) return vm_fail(L, LT_NO_MEMORY);
  for (size_t i = 0; i < count; i++, lua_pop(L, 1)) {
    candidates[i].member = check_member(L, 1, i);
    lua_rawgeti(L, 1, (lua_Integer)i + 1);
    candidates[i].is_corner = vm_flag_field(L, -1, "is_corner");
  }
  VM_TRY(L, lt_choose_grid(context, candidates, count, &sizes));
  lua_createtable(L, (int)sizes.count, 0);
  for (size_t i = 0; i < count; i++) {
    if (candidates[i].position == SIZE_MAX) continue;
    lua_createtable(L, 0, 8);
    vm_set_whole(L, "candidate", (double)i + 1);
    vm_set_whole(L, "nearest", (double)candidates[i].member.nearest + 1);
    vm_set_number(L, "prior", candidates[i].member.prior);
    vm_set_number(L, "share", candidates[i].member.share);
    lua_rawseti(L, -2, (lua_Integer)candidates[i].position + 1);
  }
  return 1;
}

const luaL_Reg vm_sets_functions[] = {
    {"sets", new_sets}, {"separation", separation}, {"choose_grid", choose_grid}, {NULL, NULL}};
