! Fills a spectrum in memory, and scans the gluino mass. The other numbers are SPS1a's, rounded.
program in_memory
  use, intrinsic :: iso_fortran_env, only: error_unit, real64
  use sdecay
  implicit none

  integer, parameter :: gluino = 1000021
  type(sdecay_context) :: context
  type(sdecay_spectrum) :: spectrum
  real(real64) :: width, br
  integer :: point, status

  if (sdecay_init(context) /= SDECAY_OK) stop 1
  call fill_sps1a(spectrum)

  print "(a)", "# gluino mass, its width, BR(~g -> ~t_1 tbar)"
  do point = 0, 3
    spectrum%mass_gluino = 607.8d0 + 100*point
    status = sdecay_set_spectrum(context, spectrum)
    if (status == SDECAY_OK) status = sdecay_compute_parent(context, gluino)
    if (status == SDECAY_OK) status = sdecay_get_width(context, gluino, width)
    if (status == SDECAY_OK) status = sdecay_get_br(context, gluino, [1000006, -6], br)
    if (status == SDECAY_OK) then
      print "(f5.1, 2es15.8)", spectrum%mass_gluino, width, br
    else
      write (error_unit, "(2a)") "skipping a point: ", sdecay_last_error(context)
    end if
  end do

  call sdecay_free(context)

contains

  subroutine fill_sps1a(s)
    type(sdecay_spectrum), intent(inout) :: s
    if (sdecay_default_spectrum(s) /= SDECAY_OK) stop 1

    s%mass_higgs = [110.0d0, 396.0d0, 395.6d0, 404.0d0]
    s%mass_squark_1 = [569.4d0, 564.0d0, 569.4d0, 564.0d0, 518.9d0, 401.2d0]
    s%mass_squark_2 = [547.4d0, 547.7d0, 547.4d0, 547.7d0, 548.0d0, 588.4d0]
    s%mass_slepton_1 = [200.8d0, 200.8d0, 133.3d0]
    s%mass_slepton_2 = [142.8d0, 142.8d0, 204.8d0]
    s%mass_sneutrino = [184.8d0, 184.8d0, 183.9d0]
    s%mass_neutralino = [97.18d0, 180.3d0, -359.2d0, 378.5d0]
    s%mass_chargino = [179.7d0, 378.7d0]

    ! nmix(i,j) is the SLHA entry "i j".
    s%nmix(1, :) = [0.98544d0, -0.05620d0, 0.15060d0, -0.05535d0]
    s%nmix(2, :) = [0.10558d0, 0.94010d0, -0.28003d0, 0.16323d0]
    s%nmix(3, :) = [0.06118d0, -0.09060d0, -0.69522d0, -0.71043d0]
    s%nmix(4, :) = [0.11838d0, -0.32380d0, -0.64465d0, 0.68233d0]
    s%umix = by_rows([-0.91202d0, 0.41015d0, 0.41015d0, 0.91202d0])
    s%vmix = by_rows([-0.97071d0, 0.24024d0, 0.24024d0, 0.97071d0])
    s%stopmix = by_rows([0.55341d0, 0.83291d0, -0.83291d0, 0.55341d0])
    s%sbotmix = by_rows([0.93319d0, 0.35937d0, -0.35937d0, 0.93319d0])
    s%staumix = by_rows([0.28497d0, 0.95854d0, -0.95854d0, 0.28497d0])
    s%alpha = -0.1141d0

    s%scale = 467.4d0
    s%mu = 352.9d0
    s%tan_beta = 9.750d0
    s%vev = 245.0d0
    s%gauge = [0.3610d0, 0.6464d0, 1.0992d0]
    s%yu(3) = 0.8779d0; s%yd(3) = 0.1360d0; s%ye(3) = 0.1011d0
    s%au(3) = -510.0d0; s%ad(3) = -800.4d0; s%ae(3) = -251.8d0
  end subroutine

  pure function by_rows(elements) result(matrix)
    real(real64), intent(in) :: elements(4)
    real(real64) :: matrix(2, 2)
    matrix = reshape(elements, [2, 2], order=[2, 1])
  end function

end program
