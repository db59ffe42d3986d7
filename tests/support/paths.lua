-- Busted's helper: the specs load the module that was just built.
package.cpath = (os.getenv("LIFETEST_BUILD") or "build") .. "/?.so;" .. package.cpath
