package e2e

import (
	"slices"
	"strings"
	"testing"

	"github.com/esgpu/esgpu/internal/problem"
)

const allAlgorithms = "--algorithm ces,fes,esss "

// cases returns the flags of small studies that together reach every kernel,
// at sizes that fill vectors and sizes that don't.
func cases() []string {
	all := slices.Concat(shapeCases, ruleCases, optionCases, gaussianCases, stopCases)
	for _, f := range problem.Functions() {
		if !strings.HasPrefix(f.Name, "bbob-") { // movedCases has the suite
			all = append(all, allAlgorithms+"--function "+f.Name+" --runs 2 --generations 4")
		}
	}
	all = append(all, movedCases...)
	for _, formula := range formulas {
		all = append(all, "--algorithm fes,esss --parents 3 --offspring 19 --population 7 --sigma 0.5 --runs 24 --generations 3"+
			" --dim 3 --lower -2 --upper 2 --formula "+formula)
	}
	return all
}

var shapeCases = []string{
	"--algorithm esss --function rastrigin --dim 1,2,3 --population 1,2,7,8,16,17,20,32,33,64,70,300 --fitness shifted,raw --maximize --runs 5 --generations 6",
	"--algorithm ces,fes --function ackley --dim 1,3 --parents 1 --offspring 1,2,7,33,70 --runs 5 --generations 6",
	"--algorithm ces,fes --function rastrigin --dim 1,3 --parents 2,7 --offspring 7,16,33,70 --runs 5 --generations 6",
	"--algorithm fes --function griewank --dim 3 --parents 8,16,17,32,33,70 --offspring 70,256,257,600 --runs 2 --generations 4",
	// Ties everywhere.
	"--algorithm ces,fes --function step --dim 1,3 --parents 7,33 --offspring 33,600 --runs 2 --generations 8",
	// Many tiles, for the threads to share.
	"--algorithm esss --function two-peaks --start 2.3,0 --population 1,20 --sigma 0.05,0.4 --runs 701 --generations 5",
	"--algorithm fes --function sphere --dim 101 --parents 2 --offspring 7 --runs 41 --generations 3",
}

// Their rotations and optima are drawn on the host, which must round alike everywhere too.
var movedCases = []string{
	"--algorithm fes --parents 3 --offspring 19 --function bbob --dim 2,7 --instance 1,65535 --boundary none --runs 2 --generations 2",
	"--algorithm fes --parents 3 --offspring 19 --function yao,ursem-3 --shift 0,1 --rotate 2 --runs 1 --generations 1",
	"--algorithm fes --parents 3 --offspring 19 --function bbob-1,bbob-21 --dim 2 --target-error 1,1e-2 --evaluations 200n --runs 9",
	"--algorithm fes --parents 3 --offspring 19 --dim 3 --lower -2 --upper 2 --runs 9 --generations 2" +
		" --formula u[i]=x[i]+rand();v[i]=sum(j,1,i,u[j]);sum(i,u[i]*v[n+1-i])",
}

var ruleCases = []string{
	allAlgorithms + "--function schwefel-2-26 --dim 1,3 --boundary redraw,clip,reflect,none --sigma 1,300,1e6 --offspring 33 --runs 3 --generations 6",
	allAlgorithms + "--function sphere --dim 3 --lower 1,-5,0 --upper 1.000000000001,5,1e-310 --boundary redraw,clip,reflect --runs 3 --generations 5",
	"--algorithm ces,fes --function sphere --dim 3 --boundary none --sigma 1e-100,1e100 --sigma-floor 0,1 --offspring 33 --runs 3 --generations 20",
	"--algorithm esss --function two-peaks,shekel-5,sphere --fitness raw --population 1,2,7,33,70 --runs 3 --generations 8",
	allAlgorithms + "--function quartic-noise --dim 3 --seed 0,1,4294967296,18446744073709551615 --first-run 4000000000 --runs 3 --generations 3",
}

const (
	strategies = "--algorithm ifes,cep,fep,one-plus-one,comma,plus,ga,fdes,sdes-o,sdes-p "
	softs      = "--algorithm esss-sva,esss-dof,esss-fdm,phenotypic "
	smallPlus  = "--algorithm plus --function ackley --dim 5 --parents 7 --offspring 19 --runs 3 --generations 12 "
)

var optionCases = []string{
	"--algorithm de,jde,pso,random --function schwefel-2-26 --dim 1,5 --population 4,33 --boundary redraw,clip,reflect,none " +
		"--base rand,best,current-to-best --neighbourhood ring,global --runs 3 --generations 8",
	"--algorithm jde,pso,random --function step --dim 3 --start 40 --start-spread 0.1,1 --velocity-limit 0.01,none --runs 3 --generations 12",
	strategies + "--function ackley-huang,step --dim 1,3 --runs 3 --generations 12",
	softs + "--function bimodal --dim 1,3 --start 0 --impatience off,mean,optimum --runs 5 --generations 40",
	"--algorithm esss-dof --function bimodal --dim 5 --growth 1.1 --momentum 0.3 --impatience optimum --impatience-from best " +
		"--mutation gaussian,cauchy,mixed --pits 3 --trap 9 --mean-target none,0.5 --runs 3 --generations 30",
	smallPlus + "--recombination discrete,linked,intermediate,global-discrete,global-intermediate,one-point,multi-point --recombination-rate 0.5",
	smallPlus + "--selection proportional,rank,each --lifespan auto,2 --keep-parents auto,3 --ties child,parent",
	smallPlus + "--selection tournament --tournament-size 4 --tournament-winners 1,3",
	smallPlus + "--adaptation self,one-fifth,none --step-sizes each,one --mutation cauchy --cauchy-scale 0.5 --sigma-ceiling 3.5",
}

const gaussians = "--algorithm cma,sep-cma,snes "

var gaussianCases = []string{
	gaussians + "--function rosenbrock --dim 2,7,10 --population auto,3,70 --runs 19 --generations 12",
	gaussians + "--function schwefel-2-26 --dim 1,6 --boundary redraw,clip,reflect,none --sigma auto,300 --active on,off --runs 2 --generations 9",
	// Runs restart at different generations.
	gaussians + "--function rastrigin,step --dim 2 --tol-x 0.01 --restarts 2,9 --target 0,-1 --runs 5 --evaluations 2000",
}

var stopCases = []string{
	"--algorithm ces,fes --function sphere --dim 3 --parents 2 --offspring 7 --target 1e9,100,1 --runs 45 --generations 40",
	"--algorithm esss --function two-peaks --start 2.3,0 --sigma 0.4 --population 7,20 --target 0.9 --runs 150 --generations 30",
	allAlgorithms + "--function ackley --dim 3 --evaluations 230,1001 --runs 3",
}

// Each function has a formula to itself, where no larger term can round its last bit away.
// The variables range over ±2, so some of these are NaN or infinite in places.
var formulas = []string{
	"abs(x1)*sign(x2)", "floor(3*x1)+ceil(3*x2)/8+round(3*x3)/64", "mod(9*x1,x2)", "sqrt(x1)", "x1/x2",
	"exp(x1)", "exp(400*x1)", "log(x1)", "log2(x1)", "log10(x1)", "ln(abs(x1)*1e-310)",
	"pow(x1,x2)", "x1^round(4*x2)", "x1^2-x2^3+x3^-2",
	"sin(9*x1)", "cos(9*x1)", "tan(x1)", "sin(exp(300*x1))", "cos(1e9*x1)", "tan(1e22*x1)",
	"sinpi(x1)", "cospi(x1*x2)", "sin(pi*exp(20*x1))", "asin(x1)", "acos(x1)", "atan(3*x1)",
	"sinh(x1)", "cosh(x1)", "tanh(x1)",
	"min(x1,sqrt(x2))+max(log(x3),x1)", "if(x1<x2,x3,sqrt(x1))", "(x1<=x2)+2*(floor(x1)==floor(x3))+4*(floor(x2)!=0)+8*(x2>x3)",
	"x1*x2+x3", "x1*x2-x3", "x3-x1*x2", "-(x1*x2)-x3", "x1+x2+x3", "(x1-x2)^2+x3",
	"sum(i,(x[i]-i)^2)+prod(i,x[i])", "max(i,x[i])-min(i,x[i])", "sum(i,sum(j,1,i,x[j])^2)", "(x1-t/3)^2",
	"rand()", "randn()", "sum(i,x[i]*rand()+randn())", "if(x1<0,rand(),randn())+rand()",
	// Flat, signed zeros, never finite, and near overflow.
	"1", "0*x1", "sqrt(-1-x1^2)", "1e308*x1",
}

// portable is what every other platform is compared with.
var portable = platform{build: native, simd: "off", threads: 1}

var portableOutputs = map[string]string{}

// portableOutput runs each case only once. It is not for parallel tests.
func portableOutput(t *testing.T, flags string) string {
	t.Helper()
	if _, ok := portableOutputs[flags]; !ok {
		portableOutputs[flags] = portable.run(t, flags)
	}
	return portableOutputs[flags]
}
