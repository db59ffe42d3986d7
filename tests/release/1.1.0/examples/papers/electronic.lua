-- De Souza, "Teste de Vida Seqüencial com Distribuições de Amostragem Weibull e Weibull Invertida": the same
-- fifteen lives, judged as inverse Weibull and as Weibull.
local lives = {
  467.02, 478.44, 412.20, 451.10, 446.93, 433.05, 459.62, 422.16,
  493.12, 440.06, 390.42, 332.02, 450.01, 412.36, 396.26,
}

for _, case in ipairs { { "inverse Weibull", inverse_weibull }, { "Weibull", weibull } } do
  local family = case[2]
  plan("Electronic product, " .. case[1]) {
    time_unit = "hours",
    hypotheses = {
      h0 = family { shape = 9.2, scale = 420 },
      h1 = family { shape = 8.4, scale = 490 },
      producer_risk = 0.05,
      consumer_risk = 0.10,
    },
    observations = lives,
  }
end
