! Loads an SLHA file and prints the decays of the lighter stop.
!
!     from_file sps1a.slha
program from_file
  use, intrinsic :: iso_fortran_env, only: error_unit, real64
  use sdecay
  implicit none

  integer, parameter :: stop_1 = 1000006
  type(sdecay_context) :: context
  type(sdecay_channel) :: channel
  character(len=4096) :: path
  character(len=:), allocatable :: warning
  real(real64) :: width
  integer :: i, count

  call get_command_argument(1, path)
  call check(sdecay_init(context))
  call check(sdecay_load_slha_file(context, path))
  call check(sdecay_compute(context))

  call check(sdecay_get_warning_count(context, count))
  do i = 1, count
    call check(sdecay_get_warning(context, i, warning))
    write (error_unit, "(2a)") "warning: ", warning
    deallocate (warning)
  end do

  call check(sdecay_get_width(context, stop_1, width))
  print "(a, es15.8)", "width", width
  call check(sdecay_get_channel_count(context, stop_1, count))
  do i = 1, count
    call check(sdecay_get_channel(context, stop_1, i, channel))
    print "(es14.8, *(i10))", channel%branching_ratio, channel%daughters(:channel%count)
  end do

  call sdecay_free(context)

contains

  subroutine check(status)
    integer, intent(in) :: status
    if (status == SDECAY_OK) return
    write (error_unit, "(2a)") "error: ", sdecay_last_error(context)
    stop 1
  end subroutine

end program
