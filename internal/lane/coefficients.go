package lane

import "math"

// Constants that need more than 53 bits are split into parts that add up to them.
const (
	ln2Hi, ln2Lo             = 0x1.62e42fefa39efp-1, 0x1.abc9e3b39803fp-56
	halfPiHi, halfPiMid      = 0x1.921fb54442d18p+0, 0x1.1a62633145c07p-54
	halfPiLo                 = -0x1.f1976b7ed8fbcp-110
	twoThirdsHi, twoThirdsLo = 0x1.5555555555555p-1, 0x1.5555555555555p-55
	log2eHi, log2eLo         = 0x1.71547652b82fep+0, 0x1.777d0ffda0d24p-56
	log10eHi, log10eLo       = 0x1.bcb7b1526e50ep-2, 0x1.95355baaafad3p-57
)

// twoOverPi holds the bits of 2/π, after one word for the zeros before the point.
var twoOverPi = [...]uint64{
	0,
	0xa2f9836e4e441529, 0xfc2757d1f534ddc0, 0xdb6295993c439041, 0xfe5163abdebbc561,
	0xb7246e3a424dd2e0, 0x06492eea09d1921c, 0xfe1deb1cb129a73e, 0xe88235f52ebb4484,
	0xe99c7026b45f7e41, 0x3991d639835339f4, 0x9c845f8bbdf9283b, 0x1ff897ffde05980f,
	0xef2f118b5a0a6d1f, 0x6d367ecf27cb09b7, 0x4f463f669e5fea2d, 0x7527bac7ebe5f17b,
	0x3d0739f78a5292ea, 0x6bfb5fb11f8d5d08, 0x56033046fc7b6bab,
}

// Each polynomial interpolates the function in its comment at the Chebyshev
// points of the interval, worked out to 60 digits. z stands for r².

// expSeries is (exp(r) - 1 - r)/r² for |r| ≤ ln(2)/2.
func expSeries(r float64) float64 {
	p := math.FMA(2.5100472505694996e-08, r, 2.7620201591031547e-07)
	p = math.FMA(p, r, 2.7557268276905696e-06)
	p = math.FMA(p, r, 2.4801521057868204e-05)
	p = math.FMA(p, r, 0.00019841269863171557)
	p = math.FMA(p, r, 0.0013888888917367081)
	p = math.FMA(p, r, 0.008333333333330039)
	p = math.FMA(p, r, 0.041666666666623824)
	p = math.FMA(p, r, 0.16666666666666669)
	return math.FMA(p, r, 0.5000000000000001)
}

// sinSeries is (sin(r)/r - 1)/z for |r| ≤ π/4.
func sinSeries(z float64) float64 {
	p := math.FMA(1.5917848524808262e-10, z, -2.5051127944014188e-08)
	p = math.FMA(p, z, 2.755731608381636e-06)
	p = math.FMA(p, z, -0.00019841269836722418)
	p = math.FMA(p, z, 0.008333333333330925)
	return math.FMA(p, z, -0.16666666666666666)
}

// cosSeries is (cos(r) - 1 + z/2)/z² for |r| ≤ π/4.
func cosSeries(z float64) float64 {
	p := math.FMA(-1.1382456778061306e-11, z, 2.0876143827993133e-09)
	p = math.FMA(p, z, -2.7557317260008837e-07)
	p = math.FMA(p, z, 2.480158729874307e-05)
	p = math.FMA(p, z, -0.0013888888888887382)
	return math.FMA(p, z, 0.041666666666666664)
}

// sinPiSeries is sin(πr)/r for |r| ≤ 1/4.
func sinPiSeries(z float64) float64 {
	p := math.FMA(0.000461531855383581, z, -0.007370021586907771)
	p = math.FMA(p, z, 0.08214586918000175)
	p = math.FMA(p, z, -0.5992645289396449)
	p = math.FMA(p, z, 2.5501640398733763)
	p = math.FMA(p, z, -5.167712780049954)
	return math.FMA(p, z, 3.141592653589793)
}

// cosPiSeries is (cos(πr) - 1)/z for |r| ≤ 1/4.
func cosPiSeries(z float64) float64 {
	p := math.FMA(-0.00010370082971594627, z, 0.001929493874894941)
	p = math.FMA(p, z, -0.025806887964701878)
	p = math.FMA(p, z, 0.23533063028399223)
	p = math.FMA(p, z, -1.3352627688538095)
	p = math.FMA(p, z, 4.058712126416765)
	return math.FMA(p, z, -4.934802200544679)
}

// logSeries is ((2·atanh(r)/r - 2)/z - 2/3)/z for |r| ≤ 0.172.
func logSeries(z float64) float64 {
	p := math.FMA(0.11725604536475456, z, 0.11706004128016811)
	p = math.FMA(p, z, 0.13334813373687013)
	p = math.FMA(p, z, 0.15384594802772)
	p = math.FMA(p, z, 0.18181818336889324)
	p = math.FMA(p, z, 0.22222222221649277)
	p = math.FMA(p, z, 0.28571428571429375)
	return math.FMA(p, z, 0.4)
}

// atanSeries is (atan(r)/r - 1)/z for |r| ≤ 1/2.
func atanSeries(z float64) float64 {
	p := math.FMA(-0.009215792047089858, z, 0.025006503566489507)
	p = math.FMA(p, z, -0.03806653672057366)
	p = math.FMA(p, z, 0.04628024868570153)
	p = math.FMA(p, z, -0.05240099507994713)
	p = math.FMA(p, z, 0.05879578429582425)
	p = math.FMA(p, z, -0.06666435677235948)
	p = math.FMA(p, z, 0.07692294712540285)
	p = math.FMA(p, z, -0.09090908620322523)
	p = math.FMA(p, z, 0.11111111100917376)
	p = math.FMA(p, z, -0.14285714285599188)
	p = math.FMA(p, z, 0.19999999999999488)
	return math.FMA(p, z, -0.3333333333333333)
}

// sinhSeries is (sinh(r)/r - 1)/z for |r| ≤ 1.
func sinhSeries(z float64) float64 {
	p := math.FMA(7.746178593018827e-13, z, 1.6057679623801638e-10)
	p = math.FMA(p, z, 2.5052117695907823e-08)
	p = math.FMA(p, z, 2.7557319191381816e-06)
	p = math.FMA(p, z, 0.00019841269841324198)
	p = math.FMA(p, z, 0.008333333333333299)
	return math.FMA(p, z, 0.16666666666666666)
}

// sinSeries32 is (sin(r)/r - 1)/z for |r| ≤ π/4.
func sinSeries32(z float32) float32 {
	p := mulAdd32(-0.000195873871, z, 0.00833274594)
	return mulAdd32(p, z, -0.166666647)
}

// cosSeries32 is (cos(r) - 1)/z for |r| ≤ π/4.
func cosSeries32(z float32) float32 {
	p := mulAdd32(-0.00136607148, z, 0.0416613896)
	return mulAdd32(p, z, -0.499999819)
}

// logSeries32 is (4·atanh(r)/r - 4)/z for |r| ≤ 0.172.
func logSeries32(z float32) float32 {
	return mulAdd32(0.81720044, z, 1.33326973)
}

// exp2Series32 is (2^r - 1)/r for |r| ≤ 1/2.
func exp2Series32(r float32) float32 {
	p := mulAdd32(0.00133813025, r, 0.00966636852)
	p = mulAdd32(p, r, 0.0555038101)
	p = mulAdd32(p, r, 0.24022349)
	return mulAdd32(p, r, 0.693147181)
}
