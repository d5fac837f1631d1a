package algos

// StatisticNames lists the logs of the level Statistics. An algorithm leaves out those that mean nothing for it.
var StatisticNames = []string{
	"best", "mean", "worst", "radius", "radius-sd", "distance", "mean-point-distance",
	"step-size", "parents-included", "trapped", "mean-point",
}

// The logs that the level Populations adds. Only an algorithm that erodes has PitLog.
const (
	PointsLog = "points"
	ValuesLog = "values"
	PitLog    = "pit"
)
