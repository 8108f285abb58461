! Decays pairs of gluinos down to the lightest sparticle in a HEPEVT record, checks that momentum is
! conserved, and lists the last event.
!
!     gluino_cascade sps1a.slha
module event_record
  use, intrinsic :: iso_fortran_env, only: error_unit, real64
  use sdecay
  implicit none

  integer, parameter :: nmxhep = 4000
  integer :: nevhep, nhep, isthep(nmxhep), idhep(nmxhep), jmohep(2, nmxhep), jdahep(2, nmxhep)
  real(real64) :: phep(5, nmxhep), vhep(4, nmxhep)
  common /hepevt/ nevhep, nhep, isthep, idhep, jmohep, jdahep, phep, vhep

  ! HEPEVT has no place for colour. These are the tags of a Les Houches event.
  integer :: icolup(2, nmxhep), last_tag

contains

  real(real64) function uniform()
    call random_number(uniform)
  end function

  subroutine check(context, status)
    type(sdecay_context), intent(in) :: context
    integer, intent(in) :: status
    if (status == SDECAY_OK) return
    write (error_unit, "(2a)") "error: ", sdecay_last_error(context)
    stop 1
  end subroutine

  subroutine append(code, mother, momentum, mass, colours)
    integer, intent(in) :: code, mother, colours(2)
    real(real64), intent(in) :: momentum(4), mass
    nhep = nhep + 1
    isthep(nhep) = 1
    idhep(nhep) = code
    jmohep(:, nhep) = [mother, 0]
    jdahep(:, nhep) = 0
    phep(:, nhep) = [momentum, mass]
    vhep(:, nhep) = 0
    icolup(:, nhep) = colours
  end subroutine

  ! From the rest frame of a particle with momentum p(1:4) and mass p(5) to the laboratory.
  pure function boosted(k, p)
    real(real64), intent(in) :: k(4), p(5)
    real(real64) :: boosted(4)
    boosted(4) = (p(4)*k(4) + dot_product(p(:3), k(:3)))/p(5)
    boosted(:3) = k(:3) + p(:3)*(k(4) + boosted(4))/(p(4) + p(5))
  end function

  ! Decays entry i of the record, unless it is stable.
  subroutine decay(context, i)
    type(sdecay_context), intent(in) :: context
    integer, intent(in) :: i
    type(sdecay_event) :: event
    integer :: channel, k, tags(0:SDECAY_MAX_DAUGHTERS)

    call check(context, sdecay_pick_channel(context, idhep(i), uniform(), channel))
    if (channel == 0) return
    call check(context, sdecay_sample_decay(context, idhep(i), channel, uniform, event))

    ! Line 0 is none, 1 and 2 are the parent's, and the others are new.
    tags = [0, icolup(:, i), (last_tag + k, k=1, SDECAY_MAX_DAUGHTERS - 2)]
    isthep(i) = 2
    jdahep(:, i) = [nhep + 1, nhep + event%count]
    do k = 1, event%count
      associate (d => event%daughters(k))
        call append(d%code, i, boosted(d%momentum, phep(:, i)), d%mass, tags([d%colour, d%anticolour]))
        last_tag = max(last_tag, maxval(icolup(:, nhep)))
      end associate
    end do
  end subroutine

end module

program gluino_cascade
  use event_record
  implicit none

  integer, parameter :: gluino = 1000021, gravitino = 1000039, events = 1000
  type(sdecay_context) :: context
  character(len=4096) :: path
  real(real64) :: mass, energy, momentum, missing(4), worst
  integer :: i

  call get_command_argument(1, path)
  call check(context, sdecay_init(context))
  call check(context, sdecay_load_slha_file(context, path))
  call check(context, sdecay_compute(context))
  call check(context, sdecay_get_mass(context, gluino, mass))
  energy = 1.5d0*mass
  momentum = sqrt(energy**2 - mass**2)

  worst = 0
  do nevhep = 1, events
    nhep = 0
    last_tag = 502
    call append(gluino, 0, [momentum, 0d0, 0d0, energy], mass, [501, 502])
    call append(gluino, 0, [-momentum, 0d0, 0d0, energy], mass, [502, 501])

    ! Daughters join the end of the record, so one pass reaches them all.
    i = 0
    do while (i < nhep)
      i = i + 1
      if (abs(idhep(i)) > 1000000 .and. idhep(i) /= gravitino) call decay(context, i)
    end do

    missing = [0d0, 0d0, 0d0, 2*energy]
    do i = 1, nhep
      if (isthep(i) == 1) missing = missing - phep(:4, i)
    end do
    worst = max(worst, maxval(abs(missing)))
  end do
  call sdecay_free(context)

  print "(a)", "# entry, status, code, first and last daughter, colour, anticolour, px, py, pz, E, mass"
  do i = 1, nhep
    print "(2i3, i10, 2i4, 2i5, 5f11.3)", i, isthep(i), idhep(i), jdahep(:, i), icolup(:, i), phep(:, i)
  end do
  print "(a, i0, a, es8.1, a)", "# ", events, " events conserve momentum to ", worst, " GeV"
  if (worst > 1d-9*energy) error stop "momentum is not conserved"
end program
