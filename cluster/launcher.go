package cluster

import (
	"os"
	"strconv"
)

// A launcher names the environment variables that tell a process its rank and the job's size.
type launcher struct{ rank, size string }

// mpiLaunchers has mpirun first, since under Slurm its ranks inherit Slurm's variables too.
var mpiLaunchers = []launcher{
	{"OMPI_COMM_WORLD_RANK", "OMPI_COMM_WORLD_SIZE"},
	{"PMI_RANK", "PMI_SIZE"},              // MPICH, and srun --mpi=pmi2
	{"PMIX_RANK", "SLURM_STEP_NUM_TASKS"}, // srun --mpi=pmix; PMIx has no variable for the size
	{"PMIX_RANK", "SLURM_NTASKS"},
}

// slurmStep is any srun, even one whose tasks are not meant to work together.
var slurmStep = launcher{"SLURM_PROCID", "SLURM_STEP_NUM_TASKS"}

// Launched returns this process's rank and the number of ranks, as mpirun or srun left
// them in the environment. Outside an MPI job it returns 0 and 1. It needs no MPI.
func Launched() (rank, size int) {
	rank, size, _ = fromEnvironment(mpiLaunchers)
	return rank, size
}

// fromEnvironment returns what the first launcher that has left its variables says.
func fromEnvironment(launchers []launcher) (rank, size int, known bool) {
	for _, l := range launchers {
		rank, errRank := strconv.Atoi(os.Getenv(l.rank))
		size, errSize := strconv.Atoi(os.Getenv(l.size))
		if errRank == nil && errSize == nil {
			return rank, size, true
		}
	}
	return 0, 1, false
}
